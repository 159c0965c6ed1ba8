package io.github.pyconvert.sample;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.http.MediaType;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;

@WebMvcTest
@Import(Catalogue.class)
class OrderControllerTests {

    @Autowired
    MockMvcTester mvc;

    private MvcTestResult post(String uri, String json) {
        return mvc.post()
                .uri(uri)
                .contentType(MediaType.APPLICATION_JSON)
                .content(json.replace('\'', '"'))
                .exchange();
    }

    @Test
    void summarisesTheCatalogue() {
        assertThat(mvc.get().uri("/catalogue"))
                .bodyJson()
                .isStrictlyEqualTo("{'products': ['coffee', 'kettle', 'tea'], 'dearestPrice': {'amount': 39.99}}");
    }

    @Test
    void quotesOrders() {
        assertThat(
                        post(
                                "/quotes",
                                "[{'id': 'A-1', 'placedOn': '2030-01-02', 'lines': [{'sku': 'tea', 'quantity': 10}, {'sku': 'kettle', 'quantity': 1}]}]"))
                .bodyJson()
                .isStrictlyEqualTo(
                        "[{'orderId': 'A-1', 'units': 11, 'total': {'amount': 82.74}, 'validUntil': '2030-02-01'}]");
    }

    @Test
    void groupsSalesByRegion() {
        assertThat(
                        post(
                                "/sales/regions",
                                "[{'region': 's', 'quantity': 2}, {'region': 'n', 'quantity': 1}, {'region': 's', 'quantity': 3}]"))
                .bodyJson()
                .isStrictlyEqualTo(
                        "[{'region': 'n', 'sales': 1, 'units': 1}, {'region': 's', 'sales': 2, 'units': 5}]");
        assertThat(post("/sales/regions", "[]")).bodyJson().isStrictlyEqualTo("[]");
    }

    @Test
    void readsRunningTotalsInPlace() {
        assertThat(post("/sales/progress", "[2147483647, 1, 5]"))
                .bodyJson()
                .isStrictlyEqualTo("{'atHalfway': 2147483648, 'atEnd': 2147483653}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            2030-01-02   | {'sku': 'tea', 'quantity': 2000000000}, {'sku': 'tea', 'quantity': 2000000000} | [0].units
            +10000-01-01 | {'sku': 'tea', 'quantity': 1}      | orders[0].placed_on
            2030-01-02   | {'sku': 'cake', 'quantity': 1}     | orders[0].lines[0].sku
            2030-01-02   | {'sku': 'tea', 'quantity': 1.5}    | [0].lines[0].quantity
            2030-01-02   | {'quantity': 1}                    | [0].lines[0].sku
            2030-01-02   | null                               | [0].lines[0]
            """)
    void badInputIsA400ThatNamesThePath(String date, String lines, String path) {
        assertThat(post("/quotes", "[{'id': 'A-1', 'placedOn': '" + date + "', 'lines': [" + lines + "]}]"))
                .hasStatus(400)
                .bodyJson()
                .extractingPath("$.path")
                .isEqualTo(path);
    }
}
