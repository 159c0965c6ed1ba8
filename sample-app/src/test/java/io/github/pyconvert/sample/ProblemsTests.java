package io.github.pyconvert.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.BDDMockito.given;

import io.github.pyconvert.PyTimeoutException;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.http.MediaType;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

/** The web layer alone, which needs no Python. */
@WebMvcTest(controllers = OrderController.class, properties = "pyconvert.enabled=false")
class ProblemsTests {

    @Autowired
    MockMvcTester mvc;

    @MockitoBean
    Catalogue catalogue;

    @MockitoBean
    Pricing pricing;

    @Test
    void aTimeoutIsA504AndOverloadA503() {
        given(pricing.quoteAll(any()))
                .willThrow(new PyTimeoutException(Duration.ofSeconds(1)), new RejectedExecutionException());
        for (int status : new int[] {504, 503}) {
            assertThat(mvc.post()
                            .uri("/quotes")
                            .contentType(MediaType.APPLICATION_JSON)
                            .content("[]"))
                    .hasStatus(status)
                    .hasContentType(MediaType.APPLICATION_PROBLEM_JSON);
        }
    }
}
