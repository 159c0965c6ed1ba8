package io.github.pyconvert.environment;

/** What installs the requirements that do not ask for uv themselves. */
public enum Installer {
    PIP,
    UV
}
