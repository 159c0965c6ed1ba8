package io.github.pyconvert.sample;

import io.github.pyconvert.PythonModule;
import io.github.pyconvert.view.PyArray;
import java.util.List;

/** The functions of {@code python/analysis.py}. Their type hints ask for a frame and an array, so that is what they get. */
@PythonModule("analysis")
interface Analysis {

    List<RegionTotal> totalsByRegion(List<Sale> sales);

    PyArray runningTotals(int[] quantities);

    record Sale(String region, int quantity) {}

    record RegionTotal(String region, int sales, int units) {}
}
