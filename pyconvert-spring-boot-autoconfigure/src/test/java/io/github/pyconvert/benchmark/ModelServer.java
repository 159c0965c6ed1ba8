package io.github.pyconvert.benchmark;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.json.JsonMapper;

/** One of the servers of {@code model_servers.py}, reached over connections that are kept alive. */
final class ModelServer implements Serving.Route {

    private static final JsonMapper JSON = new JsonMapper();

    private final Process server;
    private final URL url;

    /** @param waitMillis how long it lets a batch fill */
    ModelServer(Path python, Path model, String name, int workers, int waitMillis) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        ProcessBuilder command = new ProcessBuilder(
                        python.toString(),
                        new ClassPathResource("python/model_servers.py")
                                .getFile()
                                .getPath())
                .directory(model.getParent().toFile())
                .redirectErrorStream(true)
                .redirectOutput(model.resolveSibling(name + ".log").toFile());
        command.environment()
                .putAll(Map.of(
                        "SERVER", name,
                        "PORT", String.valueOf(port),
                        "MODEL", model.toString(),
                        "WORKERS", String.valueOf(workers),
                        "WAIT_MS", String.valueOf(waitMillis),
                        "OMP_NUM_THREADS", "1"));
        server = command.start();
        url = URI.create("http://127.0.0.1:" + port + "/inference").toURL();
        try {
            await(name + " to start, as " + model.resolveSibling(name + ".log") + " tells")
                    .atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .until(() -> score(Serving.PAYMENTS.get(0)) != null);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public Serving.Score score(Serving.Payment payment) throws IOException {
        URLConnection connection = url.openConnection(Proxy.NO_PROXY);
        connection.setDoOutput(true);
        connection.setRequestProperty("Content-Type", "application/json");
        JSON.writeValue(connection.getOutputStream(), payment);
        try (InputStream body = connection.getInputStream()) {
            return JSON.readValue(body.readAllBytes(), Serving.Score.class);
        }
    }

    @Override
    public void close() {
        List<ProcessHandle> all = Stream.concat(Stream.of(server.toHandle()), server.descendants())
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        server.onExit().join();
    }
}
