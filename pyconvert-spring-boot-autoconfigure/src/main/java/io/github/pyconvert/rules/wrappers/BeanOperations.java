package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.runtime.Callback;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.expression.BeanFactoryAccessor;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.StandardEvaluationContext;

/** What the wrapper of a {@code BeanFactory} can ask. A bean is always wrapped, never copied. */
final class BeanOperations {

    private BeanOperations() {}

    static @Nullable Object perform(Object self, Callback call) {
        BeanFactory beans = (BeanFactory) self;
        if (call.operation().equals("names")) {
            return new SendAs.Plain(
                    beans instanceof ListableBeanFactory listable
                            ? List.of(listable.getBeanDefinitionNames())
                            : List.of());
        }
        String text = (String) requireNonNull(call.argument(0, call.selfType().of(String.class)));
        if (call.operation().equals("bean")) {
            return ToPython.list(beans.containsBean(text) ? List.of(ToPython.view(beans.getBean(text))) : List.of());
        }
        StandardEvaluationContext context = new StandardEvaluationContext(beans);
        context.setBeanResolver(new BeanFactoryResolver(beans));
        context.addPropertyAccessor(new BeanFactoryAccessor());
        return new SpelExpressionParser().parseExpression(text).getValue(context);
    }
}
