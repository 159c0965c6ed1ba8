package io.github.pyconvert.sample;

import java.time.LocalDate;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.stereotype.Component;

/** Logs a few typed results, to show that Python is answering. */
@Component
record StartupReport(Catalogue catalogue, Pricing pricing, Analysis analysis) implements ApplicationRunner {

    private static final Log LOG = LogFactory.getLog(StartupReport.class);

    @Override
    public void run(ApplicationArguments arguments) {
        LOG.info(catalogue.summary());
        LOG.info(pricing.quoteAll(
                List.of(new Pricing.Order("A-1", LocalDate.of(2030, 1, 2), List.of(new Pricing.Line("tea", 10))))));
        LOG.info(analysis.totalsByRegion(List.of(new Analysis.Sale("north", 2), new Analysis.Sale("north", 3))));
    }
}
