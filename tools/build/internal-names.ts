/**
 * The properties that no user sees, by package, each with the letter that it gets in the build.
 * A line lists those that may meet on one object, and those that it is asked for to tell its kind.
 * Any letter that is free on its lines is right for a new name; these are the ones that gzip best.
 *
 * A name that is missing here only costs bytes. A name that the same package also uses for
 * something public, of React's or built in must stay off the list: the tests on the build fail.
 */
export const internalNames: Record<string, string[]> = {
  core: [
    'recipe:r graph:i sweep:n holds:e suspect:f born:o pins:N owner:m owned:a users:S busy:t reader:x index:y refs:k anchor:c output:s resolved:d disposer:A cleanups:u controller:E grace:l pleads:v spare:L interrupt:D close:p guard:g cleanUp:C report:h',
    'species:i options:e home:y instance:l make:n building:t read:r family:o table:s eagers:u spelling:c build:b',
    'provider:i build:b table:s idle:p home:y',
    'root:n watcher:y draining:p inCharge:c delegateOf:d options:e provider:i registrations:o fallbacks:u kept:s enrol:g lookUp:t nameOf:f build:b',
    'make:n loader:s loading:a making:t made:u life:r',
    'held:n closed:d building:t built:a failed:e closing:E',
    'unclosed:n done:f announce:m',
  ],
  react: [
    'host:e lifetime:n request:t effects:k result:r render:d timer:i loading:o callers:a',
    'attempts:p failures:n root:t show:o loads:D',
    'shelved:t waiting:f probed:d timer:i',
    'committed:o rendered:t',
  ],
};
