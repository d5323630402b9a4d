export const scoreRequests = {};

export const scoreEvents = {};
