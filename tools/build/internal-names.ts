/**
 * The properties that no user sees, by package, each with the letter that it gets in the build.
 * A line lists those that may meet on one object. Any letter that is free on its lines is right for
 * a new name; these are the ones that gzip best.
 *
 * A name that is missing here only costs bytes. A name that the same package also uses for
 * something public, of React's or built in must stay off the list: the tests on the build fail.
 */
export const internalNames: Record<string, string[]> = {
  core: [
    'recipe:c graph:r sweep:t holds:n suspect:u born:s pins:v owner:y owned:f users:A busy:a reader:L index:w refs:d anchor:o output:m resolved:S disposer:k cleanups:D controller:e grace:i pleads:T spare:E interrupt:b close:p guard:O cleanUp:l report:h',
    'species:o options:n home:e instance:i make:f building:a read:r family:t table:s eagers:D spelling:c',
    'provider:r build:t table:s idle:a',
    'root:s watcher:e draining:a inCharge:o delegateOf:f options:n provider:r registrations:m fallbacks:t kept:w enrol:l lookUp:c nameOf:i',
    'make:f loader:s loading:w making:a made:D life:r',
    'held:s closed:f building:a built:h failed:t closing:o',
    'unclosed:o done:t announce:e',
  ],
  react: [
    'host:n lifetime:t request:o effects:d result:r render:f timer:m loading:a callers:e',
    'attempts:a failures:n root:o show:f loads:m',
    'waiting:a probed:t timer:m',
    'committed:t rendered:c',
  ],
};
