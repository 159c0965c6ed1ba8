package io.github.pyconvert.sample;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.PyRule;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;

/** One interface and one rule, without the rest of the application. */
@SpringBootTest(classes = PricingTests.Rules.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
@EnablePython(modules = Pricing.class)
class PricingTests {

    static class Rules {
        @Bean
        PyRule money() {
            return new SampleApplication().money();
        }
    }

    @Test
    void tenOrMoreAreDiscounted(@Autowired Pricing pricing, @Autowired ListableBeanFactory beans) {
        Pricing.Order order = new Pricing.Order("A-1", LocalDate.of(2030, 1, 2), List.of(new Pricing.Line("tea", 10)));

        assertThat(pricing.quoteAll(List.of(order)).get(0).total()).isEqualTo(new Money(new BigDecimal("42.75")));
        assertThat(beans.getBeanNamesForType(Analysis.class)).isEmpty();
    }
}
