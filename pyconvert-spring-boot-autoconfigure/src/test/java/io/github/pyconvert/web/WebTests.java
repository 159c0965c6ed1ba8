package io.github.pyconvert.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import reactor.core.publisher.Flux;

/** Real servers, and a real client. */
class WebTests {

    @PythonModule("tokens")
    interface Tokens {
        Flux<Integer> count(Consumer<String> note);

        Flux<Integer> countAsync(Consumer<String> note);
    }

    @PythonModule("uploads")
    interface Uploads {
        int total(MultipartFile file);
    }

    @RestController
    static class Endpoints {
        final List<String> ends = new CopyOnWriteArrayList<>();

        @Autowired
        Tokens tokens;

        @Autowired
        Uploads uploads;

        @Autowired
        Python python;

        @GetMapping(path = "/tokens/{async}", produces = "text/event-stream")
        Flux<Integer> tokens(@PathVariable boolean async) {
            Consumer<String> note = text -> {
                if (text.equals("finally")) {
                    ends.add(text);
                }
            };
            return async ? tokens.countAsync(note) : tokens.count(note);
        }

        @GetMapping("/handle")
        Py handle() {
            return python.eval("{'a': [1, None], 'b': __import__('datetime').date(2030, 1, 2)}");
        }

        @GetMapping("/inside")
        Object inside() {
            return List.of(
                    python.eval("{'a': 1}").to(Object.class),
                    python.eval("__import__('numpy').eye(2)").to(Object.class));
        }

        @GetMapping("/opaque")
        Object opaque() {
            return python.eval("object()");
        }

        @PostMapping("/total")
        int total(@RequestParam MultipartFile file) {
            return uploads.total(file);
        }
    }

    @EnableAutoConfiguration
    @Import(Endpoints.class)
    static class Application {
        @Bean
        @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
        NettyReactiveWebServerFactory netty() {
            return new NettyReactiveWebServerFactory();
        }
    }

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private String base;

    private HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(URI.create(base + path)).timeout(Duration.ofSeconds(30));
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void controllersStreamTakeUploadsAndReturnHandles(WebApplicationType type) throws Exception {
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Application.class)
                .web(type)
                .run("--server.port=0", "--server.address=127.0.0.1", "--server.shutdown=immediate")) {
            base = "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
            aClientThatHangsUpEndsTheGenerator(context.getBean(Endpoints.class));
            assertThat(send(to("/handle")).body()).isEqualTo("{\"a\":[1,null],\"b\":\"2030-01-02\"}");
            assertThat(send(to("/inside")).body()).isEqualTo("[{\"a\":1},[[1.0,0.0],[0.0,1.0]]]");
            assertThat(send(to("/opaque")).statusCode()).isEqualTo(500);
            if (type == WebApplicationType.SERVLET) {
                String form =
                        "--x\r\nContent-Disposition: form-data; name=file; filename=a.csv\r\n\r\nunits\n2\n3\r\n--x--\r\n";
                assertThat(send(to("/total")
                                        .header("Content-Type", "multipart/form-data; boundary=x")
                                        .POST(HttpRequest.BodyPublishers.ofString(form)))
                                .body())
                        .isEqualTo("5");
            }
        }
    }

    private void aClientThatHangsUpEndsTheGenerator(Endpoints endpoints) throws Exception {
        for (boolean async : List.of(false, true)) {
            endpoints.ends.clear();
            try (Stream<String> lines = client.send(to("/tokens/" + async).build(), HttpResponse.BodyHandlers.ofLines())
                    .body()) {
                assertThat(lines.filter(line -> !line.isEmpty()).limit(3).toList())
                        .map(line -> line.replace(" ", ""))
                        .containsExactly("data:0", "data:1", "data:2");
            }
            await().atMost(Duration.ofSeconds(20)).until(() -> endpoints.ends.size() == 1);
        }
    }

    @Test
    void jackson2WritesAHandleAsItsCopyToo() throws IOException {
        var mapper = new com.fasterxml.jackson.databind.ObjectMapper()
                .registerModule(TestPython.bean(com.fasterxml.jackson.databind.Module.class));
        assertThat(mapper.writeValueAsString(Map.of("x", TestPython.eval("{'a': (1, None)}"))))
                .isEqualTo("{\"x\":{\"a\":[1,null]}}");
        assertThatThrownBy(() -> mapper.writeValueAsString(TestPython.eval("object()")))
                .hasMessageContaining("no plain Java form");
    }
}
