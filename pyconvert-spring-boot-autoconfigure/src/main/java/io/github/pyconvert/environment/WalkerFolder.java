package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Path;

/** Where the C walker is compiled to. It is in the cache, and never in an environment. */
public final class WalkerFolder {

    private WalkerFolder() {}

    /**
     * Returns the folder, which is made if need be.
     *
     * @throws PythonEnvironmentException if it cannot be made, or if another user could plant code in it
     */
    public static Path in(Path cacheDirectory) {
        Cache cache = new Cache(cacheDirectory);
        try {
            return cache.create("walker");
        } catch (IOException ex) {
            throw cache.unusable(ex);
        }
    }
}
