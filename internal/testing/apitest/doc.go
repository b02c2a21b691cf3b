// Package apitest tests the promises that span the public packages: what each
// may import, what its documentation shows, and that misuse gives an error.
package apitest
