package io.github.pyconvert.sample;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import java.util.List;
import org.springframework.core.convert.ConversionService;
import org.springframework.stereotype.Service;

/** Calls Python without an interface: a handle first, and then the {@code ConversionService}. */
@Service
class Catalogue {

    private final Python python;
    private final ConversionService conversions;

    Catalogue(Python python, ConversionService conversions) {
        this.python = python;
        this.conversions = conversions;
    }

    Summary summary() {
        try (Py result =
                python.importModule("pricing").attr("catalogue_summary").call()) {
            return requireNonNull(conversions.convert(result, Summary.class));
        }
    }

    record Summary(List<String> products, Money dearestPrice) {}
}
