package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PythonModule;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Import;

/**
 * Brings in pyconvert and no other auto-configuration, for testing rules and {@link PythonModule} interfaces without
 * the rest of an application. An application needs it only for interfaces outside its own packages.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ImportAutoConfiguration(PyConvertAutoConfiguration.class)
@Import(PythonModuleRegistrar.class)
public @interface EnablePython {

    /** The interfaces to make beans of. */
    Class<?>[] modules() default {};
}
