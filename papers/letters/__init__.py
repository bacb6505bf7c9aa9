"""Letters about a revision: what it changes for whom, in what words, and the job."""
