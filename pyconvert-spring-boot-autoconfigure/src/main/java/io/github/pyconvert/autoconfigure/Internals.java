package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PythonModule;
import io.github.pyconvert.client.Contract;
import io.github.pyconvert.client.PythonModules;
import io.github.pyconvert.engine.RuleEngine;
import io.github.pyconvert.runtime.BoundPython;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** The parts behind the public beans. They are one bean of a type of its own, so that no injection can pick them up. */
record Internals(RuleEngine engine, BoundPython python, Contracts contracts) implements SmartInitializingSingleton {

    /** Finds a mistake among the rules or the hints at start-up. */
    @Override
    public void afterSingletonsInstantiated() {
        engine.prepare();
        contracts.start();
    }

    <T> T implement(Class<T> type, UnaryOperator<String> placeholders) {
        T proxy = PythonModules.implement(type, python, placeholders);
        String module =
                placeholders.apply(type.getAnnotation(PythonModule.class).value());
        contracts.add(() -> Contract.problems(type, module, PythonModules.place(type, python, placeholders), engine));
        return proxy;
    }
}
