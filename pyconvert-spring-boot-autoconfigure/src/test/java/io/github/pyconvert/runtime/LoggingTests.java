package io.github.pyconvert.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.TestPython;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class LoggingTests {

    private final Logger logger = (Logger) LoggerFactory.getLogger("python");
    private final ListAppender<ILoggingEvent> events = new ListAppender<>();

    @BeforeEach
    void listen() {
        TestPython.exec("import logging, warnings");
        events.start();
        logger.addAppender(events);
        logger.setAdditive(false);
    }

    @AfterEach
    void stop() {
        logger.detachAppender(events);
        logger.setAdditive(true);
    }

    private List<String> lines() {
        return events.list.stream()
                .map(event -> event.getLevel() + " " + event.getLoggerName() + " " + event.getFormattedMessage())
                .toList();
    }

    @Test
    void printingLoggingAndWarningsArriveAtMatchingLevels() {
        TestPython.exec("""
                print('a', 1, end=' '); print('{} b\\nc\\ud800')
                print('bad', file=sys.stderr)
                logging.getLogger('shop').debug('hidden')
                logging.getLogger('shop').info('%s orders', 2)
                logging.critical('down')
                warnings.warn('old')
                sys.stdout.buffer.write(b'no line end')
                """);

        assertThat(lines())
                .containsExactly(
                        "INFO python.stdout a 1 {} b",
                        "INFO python.stdout c\\ud800",
                        "WARN python.stderr bad",
                        "INFO python.shop 2 orders",
                        "ERROR python down",
                        "WARN python.py.warnings <exec>:6: UserWarning: old",
                        "INFO python.stdout no line end");
    }

    @Test
    void aCallToJavaDoesNotSplitALine() {
        TestPython.eval("print").call("count", new AtomicInteger(3));

        assertThat(lines()).containsExactly("INFO python.stdout count 3");
    }

    @Test
    void linesFromManyThreadsStayWhole() {
        TestPython.exec("""
                threads = [threading.Thread(target=lambda n=n: [print(n, n, n) for _ in range(100)]) for n in range(4)]
                for thread in threads: thread.start()
                for thread in threads: thread.join()
                """);

        assertThat(lines()).hasSize(400).allMatch(line -> line.matches("INFO python.stdout (\\d) \\1 \\1"));
    }

    @Test
    void aLoggersOwnLevelReachesPython() {
        ((Logger) LoggerFactory.getLogger("python.chatty")).setLevel(ch.qos.logback.classic.Level.DEBUG);

        TestPython.runner("logging.level.python.chatty=debug")
                .run(context -> context.getBean(Python.class)
                        .exec("import logging; logging.getLogger('chatty').debug('shown')"));

        assertThat(lines()).containsExactly("DEBUG python.chatty shown");
    }
}
