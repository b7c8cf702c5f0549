// Exact arithmetic. Everyday amounts are worked out in whole units of their last place, which doubles hold exactly;
// big.js is loaded for the rest.
import type Big from 'big.js';
import { load } from '../platform/load.js';
import { JtxError } from './errors.js';
import { type Numeric, numberOfValue } from './number.js';

export const MAX_DIGITS = 1000;
const DIVISION_PLACES = 20;
/** A double gives back any decimal of up to 15 digits. */
const SAFE = 1e15;
const POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

let Decimal: Big.BigConstructor | undefined;

function checked(number: Big): Big {
  if (number.e < MAX_DIGITS && number.c.length - 1 - number.e <= MAX_DIGITS) return number;
  throw new JtxError(
    'LIMIT_SIZE',
    `a number passes the size limit of ${MAX_DIGITS} digits on either side of the point`,
    {
      hint: 'Check the input, or round as you go.',
    },
  );
}

function big(value: Numeric): Big {
  if (!Decimal) {
    Decimal = load('big.js')();
    Decimal.DP = DIVISION_PLACES;
    Decimal.RM = Decimal.roundHalfUp;
  }
  return checked(new Decimal(String(value)));
}

const resultOf = (number: Big): Numeric => numberOfValue(checked(number).toFixed());

/** How many places a number has, up to six; NaN if more. */
function placesOf(value: number): number {
  if (Number.isInteger(value)) return 0;
  for (let places = 1; places <= 6; places++) {
    const power = POWERS[places] as number;
    if (Math.round(value * power) / power === value) return places;
  }
  return Number.NaN;
}

/** A number in units of its last place; NaN if a double may not hold that. */
function unitsOf(value: number, places: number): number {
  const units = Math.round(value * (POWERS[places] ?? Number.NaN));
  return Math.abs(units) < SAFE ? units : Number.NaN;
}

function fromUnits(units: number, places: number): number | undefined {
  return Math.abs(units) < SAFE ? units / (POWERS[places] as number) || 0 : undefined;
}

function quickSum(a: Numeric, b: Numeric, sign: number): number | undefined {
  if (typeof a !== 'number' || typeof b !== 'number') return undefined;
  const places = Math.max(placesOf(a), placesOf(b));
  return fromUnits(unitsOf(a, places) + sign * unitsOf(b, places), places);
}

function quickProduct(a: Numeric, b: Numeric): number | undefined {
  if (typeof a !== 'number' || typeof b !== 'number') return undefined;
  const left = placesOf(a);
  const right = placesOf(b);
  return fromUnits(unitsOf(a, left) * unitsOf(b, right), left + right);
}

export const add = (a: Numeric, b: Numeric): Numeric => quickSum(a, b, 1) ?? resultOf(big(a).plus(big(b)));
export const subtract = (a: Numeric, b: Numeric): Numeric => quickSum(a, b, -1) ?? resultOf(big(a).minus(big(b)));
export const multiply = (a: Numeric, b: Numeric): Numeric => quickProduct(a, b) ?? resultOf(big(a).times(big(b)));

/** A sum of many numbers. They mostly have as many places as those before, and then cost one addition of units. */
export class RunningSum {
  private units = 0;
  /** How many units make one. */
  private power = 1;
  /** What is not counted in `units`. */
  private rest: Numeric = 0;

  add(value: Numeric): void {
    if (typeof value === 'number') {
      const units = Math.round(value * this.power);
      if (units / this.power === value && Math.abs(units) + Math.abs(this.units) < SAFE) {
        this.units += units;
        return;
      }
    }
    this.rest = add(this.total(), value);
    this.units = 0;
    if (typeof value === 'number') this.power = Math.max(this.power, POWERS[placesOf(value)] ?? 1);
  }

  total(): Numeric {
    return this.units === 0 ? this.rest : add(this.rest, this.units / this.power);
  }
}

/** Undefined for a division by zero. */
export function divide(a: Numeric, b: Numeric): Numeric | undefined {
  const divisor = big(b);
  return divisor.eq(0) ? undefined : resultOf(big(a).div(divisor));
}

/** Halves go away from zero. */
export const round = (value: Numeric, places: number): Numeric => resultOf(big(value).round(places));

/** Rounded first, so that a small negative number loses its sign. */
export const toFixed = (value: Numeric, places: number): string => big(round(value, places)).toFixed(places);

/** With no exponent. */
export const inFull = (value: Numeric): string => big(value).toFixed();
