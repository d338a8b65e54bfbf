// Stands in for an optional part of a library that the program never uses.
module.exports = {};
