// Whoever runs the tests may have named a queue for their own work. No test must reach it.
for (const name of Object.keys(process.env)) if (name.startsWith("HALOCLINE_QUEUE")) delete process.env[name];
