package drive

const TeamEntries = teamEntries
