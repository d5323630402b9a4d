export const scoreJobs = {};
