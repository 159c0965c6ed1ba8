package io.github.pyconvert.sample;

import com.fasterxml.jackson.annotation.Nulls;
import io.github.pyconvert.PyRule;
import java.math.BigDecimal;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.jackson.autoconfigure.JsonMapperBuilderCustomizer;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
public class SampleApplication {

    public static void main(String[] args) {
        SpringApplication.run(SampleApplication.class, args);
    }

    /** No list may hold a null, so the Python code need not check for {@code None}. */
    @Bean
    JsonMapperBuilderCustomizer noNullElements() {
        return mapper -> mapper.changeDefaultNullHandling(handling -> handling.withContentNulls(Nulls.FAIL));
    }

    /** Python counts in cents. Wherever its {@code Money} turns up, at any depth, Java gets an amount. */
    @Bean
    PyRule money() {
        return PyRule.from("pricing:Money")
                .to(Money.class)
                .scope(Object.class)
                .convert((value, context) ->
                        new Money(BigDecimal.valueOf(value.attr("cents").to(long.class), 2)));
    }
}
