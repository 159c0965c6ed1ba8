package io.github.pyconvert.autoconfigure;

import java.util.List;
import java.util.Map;
import org.slf4j.MDC;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.support.CompositeTaskDecorator;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** What a caller's thread-local state is carried by, where code runs on another thread. */
final class CallerContexts {

    private CallerContexts() {}

    static TaskDecorator forLogging(ClassLoader loader) {
        return ClassUtils.isPresent("org.slf4j.MDC", loader) ? new Mdc() : work -> work;
    }

    /** The application's decorators, or else Micrometer's context propagation. They are looked up on first use. */
    static TaskDecorator forCallbacks(BeanFactory beans, ClassLoader loader) {
        SingletonSupplier<TaskDecorator> decorator = SingletonSupplier.of(() -> {
            List<TaskDecorator> own =
                    beans.getBeanProvider(TaskDecorator.class).orderedStream().toList();
            return own.isEmpty() && ClassUtils.isPresent("io.micrometer.context.ContextSnapshotFactory", loader)
                    ? new ContextPropagatingTaskDecorator()
                    : new CompositeTaskDecorator(own);
        });
        return work -> decorator.obtain().decorate(work);
    }

    private static final class Mdc implements TaskDecorator {

        @Override
        public Runnable decorate(Runnable work) {
            Map<String, String> captured = MDC.getCopyOfContextMap();
            return captured == null || captured.isEmpty()
                    ? work
                    : () -> {
                        Map<String, String> before = MDC.getCopyOfContextMap();
                        MDC.setContextMap(captured);
                        try {
                            work.run();
                        } finally {
                            MDC.setContextMap(before != null ? before : Map.of());
                        }
                    };
        }
    }
}
