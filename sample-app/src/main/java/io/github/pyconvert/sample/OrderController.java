package io.github.pyconvert.sample;

import io.github.pyconvert.view.PyArray;
import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
class OrderController {

    private final Catalogue catalogue;
    private final Pricing pricing;
    private final Analysis analysis;

    OrderController(Catalogue catalogue, Pricing pricing, Analysis analysis) {
        this.catalogue = catalogue;
        this.pricing = pricing;
        this.analysis = analysis;
    }

    @GetMapping("/catalogue")
    Catalogue.Summary catalogue() {
        return catalogue.summary();
    }

    @PostMapping("/quotes")
    List<Pricing.Quote> quotes(@RequestBody List<Pricing.Order> orders) {
        return pricing.quoteAll(orders);
    }

    @PostMapping("/sales/regions")
    List<Analysis.RegionTotal> regions(@RequestBody List<Analysis.Sale> sales) {
        return analysis.totalsByRegion(sales);
    }

    /** Reads two numbers out of numpy's result where it lies, however long it is. */
    @PostMapping("/sales/progress")
    Progress progress(@RequestBody int[] dailyQuantities) {
        try (PyArray totals = analysis.runningTotals(dailyQuantities)) {
            long days = totals.size();
            return days == 0
                    ? new Progress(0, 0)
                    : new Progress(totals.getLong((days - 1) / 2), totals.getLong(days - 1));
        }
    }

    record Progress(long atHalfway, long atEnd) {}
}
