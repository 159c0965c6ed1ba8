package example;

import io.github.pyconvert.PyException;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.convert.ConversionService;
import org.springframework.util.Assert;

@SpringBootApplication
public class Standalone {

    record Word(String text, int letterCount) {}

    @PythonModule("words.counting")
    interface Words {
        List<Word> count();

        void fail();
    }

    public static void main(String[] args) {
        try (ConfigurableApplicationContext context = SpringApplication.run(Standalone.class, args)) {
            Words words = context.getBean(Words.class);
            Assert.state(words.count().equals(List.of(new Word("inside", 6), new Word("jar", 3))), "Wrong words");

            Object sum = context.getBean(ConversionService.class)
                    .convert(context.getBean(Python.class).eval("1 + 1"), Object.class);
            Assert.state(Long.valueOf(2).equals(sum), "Wrong sum");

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
