// In development each injection reads the call stack for its screen's name. It gets the stack as the
// engine gives it, because Vitest's source maps for these would take a quarter of the tests' time.
const { prepareStackTrace } = Error;

Error.prepareStackTrace = (error, frames) =>
  frames[0]?.getFunctionName() === 'renderingScreen'
    ? [error, ...frames].join('\n    at ')
    : prepareStackTrace(error, frames);
