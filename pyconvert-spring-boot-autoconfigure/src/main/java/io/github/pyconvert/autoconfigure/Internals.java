package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.engine.RuleEngine;
import io.github.pyconvert.runtime.BoundPython;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** The parts behind the public beans. They are one bean of a type of its own, so that no injection can pick them up. */
record Internals(RuleEngine engine, BoundPython python) implements SmartInitializingSingleton {

    /** Finds a mistake among the rules at start-up. */
    @Override
    public void afterSingletonsInstantiated() {
        engine.prepare();
    }
}
