package io.github.pyconvert.sample;

import io.github.pyconvert.PythonModule;
import java.time.LocalDate;
import java.util.List;

/** The functions of {@code python/pricing.py}. */
@PythonModule("pricing")
interface Pricing {

    List<Quote> quoteAll(List<Order> orders);

    record Order(String id, LocalDate placedOn, List<Line> lines) {}

    record Line(String sku, int quantity) {}

    record Quote(String orderId, int units, Money total, LocalDate validUntil) {}
}
