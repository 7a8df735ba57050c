// Gives the library to the functions that tests hand to the page.
import * as fitkit from 'fitkit';

globalThis.fitkit = fitkit;
