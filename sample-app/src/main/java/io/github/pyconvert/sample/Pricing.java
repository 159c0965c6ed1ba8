package io.github.pyconvert.sample;

import io.github.pyconvert.PyRaises;
import io.github.pyconvert.PythonModule;
import java.time.LocalDate;
import java.util.List;

/** The functions of {@code python/pricing.py}. */
@PythonModule("pricing")
@PyRaises(type = "InvalidOrder", as = Pricing.InvalidOrder.class)
interface Pricing {

    List<Quote> quoteAll(List<Order> orders);

    record Order(String id, LocalDate placedOn, List<Line> lines) {}

    record Line(String sku, int quantity) {}

    record Quote(String orderId, int units, Money total, LocalDate validUntil) {}

    class InvalidOrder extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final String path;
        final String reason;

        InvalidOrder(String path, String reason) {
            super(path + ": " + reason);
            this.path = path;
            this.reason = reason;
        }
    }
}
