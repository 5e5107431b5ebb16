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
    'recipe:r graph:t sweep:o holds:n suspect:L born:a pins:E owner:i owned:h users:N busy:e reader:c index:u refs:j anchor:l output:s resolved:k disposer:A cleanups:m controller:S grace:f pleads:w spare:T interrupt:M close:p guard:g cleanUp:O report:d',
    'species:s options:r home:n instance:f make:p building:e read:a family:o table:u eagers:m spelling:t',
    'provider:s build:f table:u idle:t',
    'root:n watcher:u draining:S inCharge:l delegateOf:g options:r provider:s registrations:o fallbacks:y kept:k enrol:d lookUp:e nameOf:t',
    'make:p loader:T loading:u making:e made:m life:n',
    'held:a closed:g building:e built:s failed:t closing:C',
    'unclosed:o done:e announce:i',
  ],
  react: [
    'host:r lifetime:o request:f effects:e result:n render:h timer:s loading:t callers:i',
    'attempts:t failures:n root:o show:h loads:b',
    'waiting:e probed:n timer:s',
    'committed:e rendered:n',
  ],
};
