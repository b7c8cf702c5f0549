declare const loaders: Record<string, () => unknown>;
export = loaders;
