import { compareNumbers, isNumeric } from '../base/number.js';
import { pathStep } from '../base/position.js';
import { isObject, member, type Value } from '../base/value.js';

export interface Difference {
  path: string;
  /** Undefined where that side has nothing. */
  expected: Value | undefined;
  actual: Value | undefined;
}

/** Each place where two values differ. The order of keys and the spelling of numbers do not count. */
export function differences(expected: Value | undefined, actual: Value | undefined, path = '$'): Difference[] {
  if (Array.isArray(expected) && Array.isArray(actual)) {
    const longer = expected.length > actual.length ? expected : actual;
    return longer.flatMap((_, index) => differences(expected[index], actual[index], path + pathStep(index)));
  }
  if (isObject(expected) && isObject(actual)) {
    const keys = [...new Set([...Object.keys(expected), ...Object.keys(actual)])];
    return keys.flatMap((key) => differences(member(expected, key), member(actual, key), path + pathStep(key)));
  }
  const same = isNumeric(expected) && isNumeric(actual) ? compareNumbers(expected, actual) === 0 : expected === actual;
  return same ? [] : [{ path, expected, actual }];
}
