package example;

import io.github.pyconvert.PyException;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyRaises;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.convert.ConversionService;
import org.springframework.util.Assert;

@SpringBootApplication
public class Standalone {

    record Word(String text, int letterCount) {}

    @PythonModule("words.counting")
    interface Words {
        List<Word> count();

        void fail();

        @PyName("count")
        List<Length> lengths();

        @PyName("fail")
        @PyRaises(type = "LookupError", as = NoSuchElementException.class)
        void failInJava();
    }

    record Length(int letters) {}

    @Bean
    PyRule length() {
        return PyRule.from("builtins:object")
                .to(Length.class)
                .order(-1)
                .convert((value, context) -> new Length(value.to(Word.class).letterCount()));
    }

    /** The actuator is there only in some builds. */
    private static String health() throws JMException {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        ObjectName endpoint = new ObjectName("org.springframework.boot:type=Endpoint,name=Health");
        if (!server.isRegistered(endpoint)) {
            return "none";
        }
        Map<?, ?> health = (Map<?, ?>) server.invoke(endpoint, "health", new Object[0], new String[0]);
        Map<?, ?> python = (Map<?, ?>) ((Map<?, ?>) health.get("components")).get("python");
        Assert.state(((Map<?, ?>) python.get("details")).containsKey("version"), "No details");
        return (String) python.get("status");
    }

    public static void main(String[] args) throws JMException {
        try (ConfigurableApplicationContext context = SpringApplication.run(Standalone.class, args)) {
            Words words = context.getBean(Words.class);
            Assert.state(words.count().equals(List.of(new Word("inside", 6), new Word("jar", 3))), "Wrong words");

            Object sum = context.getBean(ConversionService.class)
                    .convert(context.getBean(Python.class).eval("1 + 1"), Object.class);
            Assert.state(Long.valueOf(2).equals(sum), "Wrong sum");

            Assert.state(words.lengths().equals(List.of(new Length(6), new Length(3))), "Wrong lengths");
            Assert.state(health().equals(System.getProperty("expected.health")), "Wrong health");
            try {
                words.failInJava();
                throw new IllegalStateException("Nothing was raised");
            } catch (NoSuchElementException e) {
                Assert.state(e.getCause() instanceof PyException, "No cause");
            }

            String traceback = "";
            try {
                words.fail();
            } catch (PyException e) {
                traceback = e.getTraceback();
            }
            Assert.state(
                    traceback.matches("(?s).*counting.py\", line \\d+, in fail\\s+raise LookupError.*"), traceback);
        }
    }
}
