// Loaded with --import: prints the process's peak resident memory, in bytes, as it ends.
process.on('exit', () => console.log(JSON.stringify({ peak: process.resourceUsage().maxRSS * 1024 })));
