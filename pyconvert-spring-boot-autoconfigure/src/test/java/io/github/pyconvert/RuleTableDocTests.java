package io.github.pyconvert;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.testing.TestPython;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.springframework.core.Ordered;

/** Keeps docs/rule-table.md equal to the rule beans. Run with {@code -Dupdate.docs} to rewrite it. */
class RuleTableDocTests {

    private static final Path PAGE = Path.of("../docs/rule-table.md");

    @Test
    void thePageListsTheRuleBeans() {
        TestPython.runner().run(context -> {
            String page = """
                    # The rule table

                    Generated from the rule beans by `mvn -Dquick -Dupdate.docs -Dtest=RuleTableDocTests -pl pyconvert-spring-boot-autoconfigure test`.
                    [Rules](rules.md) says how one is chosen. Each bean is called `pyconvert.rule.` and then the name.

                    ## Python to Java

                    | Name | From | To | Scope | Notes |
                    |---|---|---|---|---|
                    %s
                    ## Java to Python

                    `null` is `None` and a `Py` is its object, whatever the rules say.

                    | Name | From | Python gets |
                    |---|---|---|
                    %s""".formatted(
                            rows(
                                    context.getBeansOfType(PyRule.class),
                                    rule -> List.of(
                                            code(rule.getFrom()),
                                            code(rule.getTo()),
                                            code(rule.getScope()),
                                            priority(rule) + rule.getDescription())),
                            rows(
                                    context.getBeansOfType(PyOutboundRule.class),
                                    rule -> List.of(code(rule.getFrom()), rule.getDescription())));
            if (System.getProperty("update.docs") != null) {
                Files.writeString(PAGE, page);
            }

            assertThat(PAGE).as("Stale: run this test with -Dupdate.docs").hasContent(page);
        });
    }

    private static <T> String rows(Map<String, T> beans, Function<T, List<String>> cells) {
        return beans.entrySet().stream()
                .map(bean -> "| " + code(bean.getKey().replace("pyconvert.rule.", "")) + " | "
                        + String.join(" | ", cells.apply(bean.getValue())) + " |\n")
                .collect(Collectors.joining());
    }

    private static String priority(PyRule rule) {
        int order = ((Ordered) rule).getOrder();
        return order < PyRule.DEFAULT_ORDER ? "First: " : order == PyRule.CAST_ORDER ? "Cast: " : "";
    }

    private static String code(Object name) {
        return "`"
                + (name instanceof Class<?> type
                        ? ToPython.class.isAssignableFrom(type) ? "ToPython" : type.getSimpleName()
                        : name)
                + "`";
    }
}
