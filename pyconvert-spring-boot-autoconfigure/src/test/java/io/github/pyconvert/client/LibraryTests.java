package io.github.pyconvert.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyKeywords;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyOperator;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.PyWith;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

/** Popular libraries, from interfaces alone. */
@SpringBootTest(
        classes = LibraryTests.Application.class,
        properties = "pyconvert.defaults=2",
        webEnvironment = SpringBootTest.WebEnvironment.NONE)
class LibraryTests {

    @PyTuple
    record Person(String name, int age) {}

    @PythonModule("sqlite3")
    interface Sqlite {
        Connection connect(Path file, @PyKeyword boolean checkSameThread);
    }

    interface Connection extends AutoCloseable {
        Cursor execute(String sql, @PyTuple Object... values);

        void executemany(String sql, List<Person> rows);

        @PyWith(self = true)
        void transaction(Runnable block);

        @Override
        void close();
    }

    interface Cursor extends Iterable<Person> {}

    @PythonModule("openpyxl")
    interface Excel {
        Workbook newWorkbook();

        Workbook loadWorkbook(InputStream file);
    }

    interface Workbook {
        @PyAttribute
        Sheet active();

        @PyOperator("[]")
        Sheet sheet(String title);

        void save(OutputStream file);
    }

    interface Sheet {
        @PyAttribute
        void setTitle(String title);

        @PyOperator("[]=")
        void set(String cell, Object value);

        void append(Person row);

        Stream<Person> iterRows(@PyKeyword int minRow, @PyKeyword boolean valuesOnly);
    }

    @PythonModule("networkx")
    interface Networks {
        Graph graph();

        List<String> shortestPath(Graph graph, String source, String target, @PyKeyword Optional<String> weight);
    }

    interface Graph extends Iterable<String> {
        void addEdge(String from, String to, @PyKeyword double weight);

        @PyOperator("in")
        boolean has(String node);

        @PyOperator("len")
        int size();

        @PyOperator("[]")
        @PyName("edges")
        Map<String, Double> edge(String from, String to);
    }

    @PyTuple
    record Corner(double x, double y) {}

    @PythonModule("shapely")
    interface Shapely {
        Geometry newPolygon(List<Corner> shell);

        Geometry box(double left, double bottom, double right, double top);
    }

    interface Geometry {
        @PyAttribute
        double area();

        @PyOperator("&")
        Geometry and(Geometry other);
    }

    @PythonModule("jinja2")
    interface Jinja {
        Templates newEnvironment(@PyKeyword boolean autoescape);
    }

    interface Templates {
        @PyOperator("[]=")
        @PyName("filters")
        void addFilter(String name, UnaryOperator<String> filter);

        Template fromString(String source);
    }

    interface Template {
        String render(@PyKeywords Map<String, ?> values);
    }

    @PythonModule("httpx")
    interface Httpx {
        @PyWith
        <R> R client(@PyKeyword String baseUrl, @PyKeyword boolean trustEnv, Function<Client, R> block);

        @PyWith
        <R> R asyncClient(@PyKeyword String baseUrl, @PyKeyword boolean trustEnv, Function<Client, R> block);
    }

    interface Client {
        Response get(String url, @PyKeyword Map<String, String> params);

        @PyWith
        String stream(String method, String url, Function<Response, String> block);
    }

    record Echo(String query) {}

    interface Response {
        @PyAttribute
        int statusCode();

        Echo json();

        Stream<String> iterLines();
    }

    @PythonModule("matplotlib.figure")
    interface Figures {
        Figure newFigure(@PyKeyword @PyTuple double[] figsize, @PyKeyword int dpi);
    }

    interface Figure {
        Axes subplots();

        void savefig(OutputStream file, @PyKeyword String format);
    }

    interface Axes {
        void fill(double[] x, double[] y, @PyKeyword String color);

        void setTitle(String title);
    }

    @EnablePython(
            modules = {Sqlite.class, Excel.class, Networks.class, Shapely.class, Jinja.class, Httpx.class, Figures.class
            })
    static class Application {}

    @Test
    void sqlite(@Autowired Sqlite sqlite, @TempDir Path folder) {
        try (Connection connection = sqlite.connect(folder.resolve("db"), false)) {
            connection.execute("create table people (name, age)");
            connection.transaction(() -> connection.executemany(
                    "insert into people values (?, ?)", List.of(new Person("Ada", 36), new Person("Bo", 9))));
        }
        try (Connection connection = sqlite.connect(folder.resolve("db"), false)) {
            assertThat(connection.execute("select * from people where age > ?", 18))
                    .containsExactly(new Person("Ada", 36));
        }
    }

    @Test
    void openpyxl(@Autowired Excel excel) {
        Workbook book = excel.newWorkbook();
        book.active().setTitle("People");
        book.active().set("A1", "name");
        book.active().append(new Person("Ada", 36));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        book.save(file);
        assertThat(excel.loadWorkbook(new ByteArrayInputStream(file.toByteArray()))
                        .sheet("People")
                        .iterRows(2, true))
                .containsExactly(new Person("Ada", 36));
    }

    @Test
    void networkx(@Autowired Networks networks) {
        Graph graph = networks.graph();
        graph.addEdge("a", "b", 1);
        graph.addEdge("b", "c", 1);
        graph.addEdge("a", "c", 5);
        assertThat(graph).containsExactly("a", "b", "c");
        assertThat(List.of(graph.size(), graph.has("b"), graph.edge("a", "c")))
                .isEqualTo(List.of(3, true, Map.of("weight", 5.0)));
        assertThat(networks.shortestPath(graph, "a", "c", Optional.of("weight")))
                .containsExactly("a", "b", "c");
        assertThat(networks.shortestPath(graph, "a", "c", Optional.empty())).containsExactly("a", "c");
    }

    @Test
    void shapely(@Autowired Shapely shapely) {
        Geometry triangle = shapely.newPolygon(List.of(new Corner(0, 0), new Corner(2, 0), new Corner(0, 2)));
        assertThat(triangle.and(shapely.box(0, 0, 1, 1)).area()).isEqualTo(1);
        assertThat(shapely.box(0, 0, 1, 1))
                .isEqualTo(shapely.box(0, 0, 1, 1))
                .asString()
                .startsWith("POLYGON");
    }

    @Test
    void jinja(@Autowired Jinja jinja) {
        Templates templates = jinja.newEnvironment(true);
        templates.addFilter("shout", text -> text + "!");
        assertThat(templates
                        .fromString("{{ word | shout }} {{ echo.query }}")
                        .render(Map.of("word", "<b>", "echo", new Echo("x"))))
                .isEqualTo("&lt;b&gt;! x");
    }

    @Test
    void httpx(@Autowired Httpx httpx) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            byte[] body =
                    ("{\"query\": \"" + exchange.getRequestURI().getQuery() + "\"}").getBytes(StandardCharsets.UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        try {
            String url = "http://localhost:" + server.getAddress().getPort();
            Function<Client, List<Object>> fetch = client -> {
                Response response = client.get("/", Map.of("q", "1"));
                return List.of(response.statusCode(), response.json());
            };
            assertThat(httpx.client(url, false, fetch)).containsExactly(200, new Echo("q=1"));
            assertThat(httpx.asyncClient(url, false, fetch)).containsExactly(200, new Echo("q=1"));
            assertThat(httpx.<String>client(
                            url,
                            false,
                            client -> client.stream(
                                    "GET",
                                    "/?a",
                                    response -> response.iterLines().collect(Collectors.joining()))))
                    .isEqualTo("{\"query\": \"a\"}");
        } finally {
            server.stop(0);
        }
    }

    @Test
    void matplotlib(@Autowired Figures figures) throws IOException {
        Figure figure = figures.newFigure(new double[] {2, 1}, 50);
        Axes axes = figure.subplots();
        axes.setTitle("Red");
        axes.fill(new double[] {0, 1, 1, 0}, new double[] {0, 0, 1, 1}, "red");
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        figure.savefig(png, "png");
        BufferedImage image = ImageIO.read(new ByteArrayInputStream(png.toByteArray()));
        assertThat(List.of(image.getWidth(), image.getHeight(), image.getRGB(50, 25)))
                .containsExactly(100, 50, 0xFFFF0000);
    }
}
