// Each test with types gives its code the name of this file.
