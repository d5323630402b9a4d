export const corpusJobs = {};
