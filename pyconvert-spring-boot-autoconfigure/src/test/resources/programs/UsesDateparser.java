package generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.context.ApplicationContext;

public class UsesDateparser implements Consumer<ApplicationContext> {

    @Override
    public void accept(ApplicationContext context) {
        Dateparser dates = context.getBean(Dateparser.class);
        assertThat(dates.parse("Fri, 12 Dec 2014 10:55:50")).isEqualTo(LocalDateTime.of(2014, 12, 12, 10, 55, 50));
        assertThat(Instant.from(dates.parse("January 12, 2012 10:00 PM EST"))).isEqualTo("2012-01-13T03:00:00Z");
        assertThat(dates.parseWith("02-03-2016", Map.of("languages", List.of("fr"))))
                .isEqualTo(LocalDateTime.of(2016, 3, 2, 0, 0));
        assertThat(dates.parse("no date")).isNull();
    }
}
