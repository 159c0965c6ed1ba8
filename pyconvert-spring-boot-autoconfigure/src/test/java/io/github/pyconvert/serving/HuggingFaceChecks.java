package io.github.pyconvert.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.Callers;
import io.github.pyconvert.testing.TestPython;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Flux;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** Real models, which it downloads. Runs only in the {@code torch} profile. */
@ParameterizedClass
@ValueSource(ints = {0, 2})
class HuggingFaceChecks {

    private static final String ENCODER = "sentence-transformers/all-MiniLM-L6-v2";
    private static final String WRITER = "distilbert/distilgpt2";

    private final ApplicationContextRunner runner;

    HuggingFaceChecks(int processes) {
        runner = TestPython.runner("pyconvert.processes=" + processes).withUserConfiguration(Application.class);
    }

    @Test
    void eachCallerGetsItsOwnLengthAndItsOwnVector() {
        runner.run(context -> {
            Encoder encoder = context.getBean(Models.class).encoder(ENCODER);
            List<String> texts = IntStream.range(0, 16)
                    .mapToObj(i -> "Order " + i + " is late. ".repeat(1 + i))
                    .toList();
            List<float[]> alone = texts.stream().map(encoder::embed).toList();

            Callers.together(texts.size(), caller -> {
                for (int i = 0; i < 25; i++) {
                    assertThat(encoder.tokens(texts.get(caller), 4 + caller)).hasSize(4 + caller);
                }
                for (int i = 0; i < 5; i++) {
                    assertThat(encoder.embed(texts.get(caller)))
                            .hasSize(384)
                            .containsExactly(alone.get(caller), within(1e-4f));
                    if (caller == 0) {
                        assertThatThrownBy(() -> encoder.embed("too long ".repeat(400)))
                                .isInstanceOf(PyException.class);
                    }
                }
                return true;
            });

            assertThat(Callers.results(4, 5, encoder::largest)).anyMatch(size -> size > 1);
        });
    }

    @Test
    void generationStopsWhenTheClientHangsUp() {
        runner.run(context -> {
            Writer writer = context.getBean(Models.class).writer(WRITER);
            CompletableFuture<Integer> written = new CompletableFuture<>();
            RouterFunction<ServerResponse> routes = RouterFunctions.route()
                    .GET(
                            "/story",
                            request -> ServerResponse.ok()
                                    .contentType(MediaType.TEXT_EVENT_STREAM)
                                    .body(writer.write("Once upon a time", written::complete), String.class))
                    .build();
            DisposableServer server = HttpServer.create()
                    .host("127.0.0.1")
                    .handle(new ReactorHttpHandlerAdapter(RouterFunctions.toHttpHandler(routes)))
                    .bindNow();
            try (Socket client = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
                client.getOutputStream()
                        .write("GET /story HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(StandardCharsets.UTF_8));
                assertThat(new BufferedReader(new InputStreamReader(client.getInputStream(), StandardCharsets.UTF_8))
                                .lines()
                                .filter(line -> line.startsWith("data:"))
                                .limit(5))
                        .hasSize(5);
            }

            try {
                assertThat(written.get(30, TimeUnit.SECONDS)).isBetween(5, 100);
            } finally {
                server.disposeNow();
            }
        });
    }

    @PythonModule("language")
    interface Models {
        @PyReplicated
        Encoder encoder(String name);

        @PyReplicated
        Writer writer(String name);
    }

    interface Encoder {
        List<Integer> tokens(String text, int length);

        @PyBatch
        float[] embed(String text);

        @PyAttribute
        int largest();
    }

    interface Writer {
        Flux<String> write(String prompt, IntConsumer ended);
    }

    @EnablePython(modules = Models.class)
    static class Application {}
}
