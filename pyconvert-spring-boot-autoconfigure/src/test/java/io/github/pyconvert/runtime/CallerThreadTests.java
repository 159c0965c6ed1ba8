package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.Callers.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Stateful;
import io.github.pyconvert.testing.TestPython;
import io.micrometer.context.ContextRegistry;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.TaskDecorator;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.util.Assert;

/** What a callback finds of its caller. */
class CallerThreadTests {

    private static List<Function<Callable<String>, String>> waysToWait(Stateful module) {
        return List.of(
                module::apply,
                module::applyLater,
                module::applyInThread,
                callback -> module.applications(callback).get(0));
    }

    private static void logIn(String name) {
        MDC.put("request", name);
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken(name, ""));
    }

    private static String whoAmI() {
        return MDC.get("request") + " "
                + SecurityContextHolder.getContext().getAuthentication().getName();
    }

    @Test
    void aCallbackIsInsideItsCallersTransactionSecurityContextAndMdc() {
        Stateful.runner().withUserConfiguration(Database.class).run(context -> {
            JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
            jdbc.execute("create table visits (name varchar(20))");
            List<Function<Callable<String>, String>> ways = waysToWait(context.getBean(Stateful.class));

            together(8, caller -> {
                logIn("u" + caller);
                Throwable thrown =
                        catchThrowable(() -> context.getBean(Transactions.class).run(() -> {
                            assertThat(ways.get(caller % 4)
                                            .apply(() ->
                                                    jdbc.update("insert into visits values (?)", whoAmI()) + " row"))
                                    .isEqualTo("1 row");
                            Assert.state(caller < 4, "Roll back");
                        }));
                return assertThat(thrown == null ? "" : thrown.getMessage()).isEqualTo(caller < 4 ? "" : "Roll back");
            });

            assertThat(jdbc.queryForList("select name from visits", String.class))
                    .containsExactlyInAnyOrder("u0 u0", "u1 u1", "u2 u2", "u3 u3");
        });
    }

    @Test
    void whereNoCallerWaitsTheApplicationsDecoratorCarriesItsState() {
        Stateful.runner()
                .withBean(TaskDecorator.class, () -> DelegatingSecurityContextRunnable::new)
                .run(context -> {
                    Stateful module = context.getBean(Stateful.class);

                    assertThat(together(4, caller -> {
                                logIn("u" + caller);
                                return (caller < 2
                                                ? module.applySoon(CallerThreadTests::whoAmI)
                                                : module.applyLaterSoon(CallerThreadTests::whoAmI))
                                        .join();
                            }))
                            .containsExactly("u0 u0", "u1 u1", "u2 u2", "u3 u3");
                });
    }

    @Test
    void withoutADecoratorMicrometerCarriesIt() {
        ThreadLocal<String> tenant = new ThreadLocal<>();
        ContextRegistry.getInstance().registerThreadLocalAccessor("tenant", tenant);

        Stateful.runner()
                .run(context -> assertThat(together(3, caller -> {
                            tenant.set("t" + caller);
                            return context.getBean(Stateful.class)
                                    .applyLaterSoon(tenant::get)
                                    .join();
                        }))
                        .containsExactly("t0", "t1", "t2"));
    }

    @Test
    void everyCallbackHasTheApplicationsClassLoader() {
        ClassLoader own = new URLClassLoader("own", new URL[0], getClass().getClassLoader());
        Callable<String> loader =
                () -> Thread.currentThread().getContextClassLoader().getName();

        Stateful.runner().withClassLoader(own).run(context -> {
            Stateful module = context.getBean(Stateful.class);
            Python python = context.getBean(Python.class);
            python.exec("import threading, time; got = []");
            python.eval("lambda f: threading.Timer(0.1, lambda: got.append(f())).start()")
                    .call(loader);

            assertThat(waysToWait(module))
                    .allSatisfy(way -> assertThat(way.apply(loader)).isEqualTo("own"));
            assertThat(module.applyLaterSoon(loader).join()).isEqualTo("own");
            await().untilAsserted(() ->
                    assertThat(python.eval("got").to(String[].class)).containsExactly("own"));
        });
    }

    @Test
    void pythonsLogLinesCarryTheCallersMdc() {
        List<String> lines = new CopyOnWriteArrayList<>();
        AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                lines.add(event.getMessage() + "=" + event.getMDCPropertyMap().get("request"));
            }
        };
        appender.start();
        Logger logger = (Logger) LoggerFactory.getLogger("python");
        logger.addAppender(appender);
        try {
            Stateful.runner().run(context -> {
                Stateful module = context.getBean(Stateful.class);
                List<Consumer<String>> ways = List.of(
                        module::log,
                        module::logLater,
                        text -> module.logLaterSoon(text).join());
                together(6, caller -> {
                    MDC.put("request", "u" + caller);
                    ways.get(caller % 3).accept("u" + caller);
                    return caller;
                });
                module.log("null");
            });
        } finally {
            logger.detachAppender(appender);
        }

        assertThat(lines).hasSize(14).allMatch(line -> line.matches("(\\w+)=\\1"));
    }

    @Test
    void theTimeLimitInterruptsACallbackAndLeavesNoInterruptBehind() {
        Stateful.runner().run(context -> {
            Stateful module = context.getBean(Stateful.class);
            List<Callable<String>> slow = List.of(
                    () -> new LinkedBlockingQueue<String>().take(),
                    () -> module.apply(() -> new LinkedBlockingQueue<String>().take()),
                    () -> context.getBean(Python.class)
                            .eval("[0 for _ in iter(int, 1) if 0]")
                            .toString(),
                    () -> {
                        while (!Thread.currentThread().isInterrupted()) {
                            Thread.onSpinWait();
                        }
                        return "too late";
                    });

            assertThat(together(4, caller -> {
                        assertThatThrownBy(() -> module.applyBriefly(slow.get(caller)))
                                .isInstanceOf(PyTimeoutException.class);
                        return module.apply(
                                () -> "interrupted: " + Thread.currentThread().isInterrupted());
                    }))
                    .containsOnly("interrupted: false");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"sleeping", "parked", "parked behind a future"})
    void thePoolsSizeCapsCallsThatAreInCallbacks(String how) {
        Stateful.runner("pyconvert.pool.size=4", "pyconvert.pool.hand-off-wait=" + (how.equals("parked") ? "0" : "10s"))
                .run(context -> {
                    Stateful module = context.getBean(Stateful.class);
                    AtomicInteger inside = new AtomicInteger();
                    AtomicInteger most = new AtomicInteger();
                    AtomicInteger started = new AtomicInteger();
                    Callable<String> callback = () -> {
                        most.accumulateAndGet(inside.incrementAndGet(), Math::max);
                        int millis = started.incrementAndGet() <= 4 ? 1500 : 20;
                        if (how.equals("sleeping")) {
                            Thread.sleep(millis);
                        } else {
                            new CountDownLatch(1).await(millis, TimeUnit.MILLISECONDS);
                        }
                        return "" + inside.decrementAndGet();
                    };

                    together(30, caller -> {
                        Thread.sleep(10L * caller);
                        return how.endsWith("future")
                                ? module.applySoon(callback).join()
                                : module.apply(callback);
                    });

                    assertThat(most).hasValue(4);
                });
    }

    @Test
    void aCallbackThatPollsForAnotherThreadsCallGetsItInTheEnd() {
        Stateful.runner("pyconvert.pool.size=1").run(context -> {
            Stateful module = context.getBean(Stateful.class);

            assertThat(module.apply(() -> {
                        CompletableFuture<String> inner =
                                CompletableFuture.supplyAsync(() -> module.apply(() -> "inner"));
                        while (!inner.isDone()) {
                            Thread.sleep(10);
                        }
                        return inner.get();
                    }))
                    .isEqualTo("inner");
        });
    }

    static class Transactions {

        @Transactional
        public void run(Runnable work) {
            work.run();
        }
    }

    @EnableTransactionManagement
    @Import(Transactions.class)
    static class Database {

        @Bean
        EmbeddedDatabase database() {
            return new EmbeddedDatabaseBuilder()
                    .setType(EmbeddedDatabaseType.H2)
                    .generateUniqueName(true)
                    .build();
        }

        @Bean
        JdbcTemplate jdbc(EmbeddedDatabase database) {
            return new JdbcTemplate(database);
        }

        @Bean
        DataSourceTransactionManager transactionManager(EmbeddedDatabase database) {
            return new DataSourceTransactionManager(database);
        }
    }

    @Test
    void aCallInsideACallbackHasTheOuterCallsTimeLimit() {
        Python python = TestPython.python();
        Py apply = python.eval("lambda callback: callback()");
        Py nap = python.eval("lambda times: len([__import__('time').sleep(0.01) for _ in range(times)])")
                .withTimeout(Duration.ofMillis(50));
        Supplier<Integer> brief = () -> nap.call(30).to(int.class);
        Supplier<Integer> endless = () -> nap.call(100_000).to(int.class);

        assertThat(apply.call(brief).to(int.class)).isEqualTo(30);
        assertThatThrownBy(() -> apply.withTimeout(Duration.ofMillis(300)).call(endless))
                .isInstanceOf(PyTimeoutException.class);
        assertThat(python.eval("1").to(int.class)).isEqualTo(1);
    }
}
