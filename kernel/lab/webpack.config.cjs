// The usual ids are hashes of paths, one of them absolute, so the build would differ from one
// folder to another.
module.exports = { optimization: { moduleIds: 'natural', chunkIds: 'natural' } };
