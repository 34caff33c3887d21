import type { Phone } from '../native-module.js';

/** For what all libraries share on one phone: it is made on first use. */
export function perPhone<Shared>(create: (phone: Phone) => Shared): (phone: Phone) => Shared {
  const made = new WeakMap<Phone, Shared>();
  return (phone) => {
    const shared = made.get(phone) ?? create(phone);
    made.set(phone, shared);
    return shared;
  };
}
