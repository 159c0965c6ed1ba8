package io.github.pyconvert.sample;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@SpringBootTest
@AutoConfigureMockMvc
@ExtendWith(OutputCaptureExtension.class)
class SampleApplicationTests {

    @Test
    void startsLogsTypedResultsAndReportsOnPython(@Autowired MockMvcTester mvc, CapturedOutput output) {
        assertThat(output).contains("Quote[orderId=A-1, units=10, total=Money[amount=42.75], validUntil=2030-02-01]");
        assertThat(mvc.get().uri("/actuator/health")).hasStatusOk();
        assertThat(mvc.get().uri("/actuator/pyconvert"))
                .bodyJson()
                .extractingPath("$.toJava[?(@.name == 'money')].from")
                .asArray()
                .containsExactly("pricing:Money");
    }
}
