/** `base` with some members replaced. A spread would lose a class's methods, and a subobject its private fields. */
export function extend<Base extends object>(base: Base, overrides: Partial<Base>): Base {
  return new Proxy(base, {
    get(target, name) {
      const value: unknown = Reflect.get(Object.hasOwn(overrides, name) ? overrides : target, name);
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
  });
}
