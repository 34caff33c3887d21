/** Resolves once what a running command prints from now on matches. */
export function untilPrinted(child, pattern) {
  let output = '';
  return new Promise((resolve, reject) => {
    const read = (chunk) => {
      output += chunk;
      if (!pattern.test(output)) return;
      child.stdout.off('data', read);
      resolve();
    };
    child.stdout.on('data', read);
    child.then(({ stderr }) =>
      reject(new Error(`It ended without printing ${pattern}:\n${output}\n${stderr}`)),
    );
  });
}
