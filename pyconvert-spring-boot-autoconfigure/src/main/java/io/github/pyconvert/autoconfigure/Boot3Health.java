package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.runtime.PythonRuntime;
import java.util.Map;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.ClassUtils;

/** Spring Boot 3's health indicator, by reflection. */
record Boot3Health(ObjectProvider<PythonRuntime> runtime) implements FactoryBean<Object> {

    static final String INDICATOR = "org.springframework.boot.actuate.health.HealthIndicator";

    @Override
    public Class<?> getObjectType() {
        return ClassUtils.resolveClassName(INDICATOR, getClass().getClassLoader());
    }

    @Override
    public Object getObject() {
        PythonRuntime python = runtime.getObject();
        return Interfaces.proxy(
                "Python's health",
                (proxy, method, arguments) -> {
                    PythonHealth health = PythonHealth.of(python);
                    Object builder = method.getReturnType()
                            .getMethod("status", String.class)
                            .invoke(null, health.status());
                    builder.getClass().getMethod("withDetails", Map.class).invoke(builder, health.details());
                    return Calls.on(builder, "build");
                },
                getObjectType());
    }
}
