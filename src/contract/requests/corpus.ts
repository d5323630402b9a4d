export const corpusRequests = {};

export const corpusEvents = {};
