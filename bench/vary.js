/** A number below `limit` that depends only on the record's number and on `salt`. */
export const vary = (id, salt, limit) => (Math.imul(id * 31 + salt, 0x9e3779b1) >>> 7) % limit;
