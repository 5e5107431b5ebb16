// Its name is one that Jest does not take for a test's.
import * as api from '@ninelives/api';
import * as core from '@ninelives/core';
import * as binding from '@ninelives/react';
import * as testing from '@ninelives/testing';
import * as library from '@testing-library/react';
import declareTests from '../node/harness-tests.cjs';

declareTests({ api, core, binding, testing, library });
