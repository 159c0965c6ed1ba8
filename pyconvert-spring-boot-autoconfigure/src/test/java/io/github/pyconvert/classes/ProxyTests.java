package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.DATA;
import static io.github.pyconvert.classes.Seen.sees;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.ToPython;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.List;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Hibernate's entities and Spring's proxies. */
class ProxyTests {

    @Entity(name = "Author")
    public static class Author {
        @Id
        private Long id;

        private String name;

        public Long getId() {
            return id;
        }

        public String getName() {
            return name;
        }

        public void setName(String name) {
            this.name = name;
        }
    }

    @Entity(name = "Poet")
    public static class Poet extends Author {
        public int verses;
    }

    @Entity(name = "Book")
    public static class Book {
        @Id
        private Long id;

        @ManyToOne(fetch = FetchType.LAZY)
        private Author author;

        protected Book() {}

        public Book(Author author) {
            this.author = author;
        }

        public Long getId() {
            return id;
        }

        public Author getAuthor() {
            return author;
        }
    }

    public static class Ledger {
        @Autowired
        PlatformTransactionManager manager;

        @Transactional
        public boolean inTransaction() {
            return manager != null && TransactionSynchronizationManager.isActualTransactionActive();
        }
    }

    @EnableTransactionManagement
    static class Transactions {}

    @Test
    void anEntityKeepsItsIdAndALazyOneIsJustItsData() {
        try (SessionFactory database = new Configuration()
                .addAnnotatedClasses(Author.class, Poet.class, Book.class)
                .setProperty("hibernate.connection.url", "jdbc:h2:mem:books")
                .setProperty("hibernate.hbm2ddl.auto", "create")
                .buildSessionFactory()) {
            Poet poet = eval("{'id': 7, 'name': 'a', 'verses': 3}").to(Poet.class);
            Book book = eval("lambda author: {'id': 1, 'author': author}")
                    .call(ToPython.view(poet))
                    .to(Book.class);
            database.inTransaction(session -> List.of(poet, book).forEach(session::persist));

            try (Session session = database.openSession()) {
                Book found = session.find(Book.class, 1L);
                assertThat(Hibernate.isInitialized(found.getAuthor())).isFalse();
                String author = "{'id': 7, 'name': 'a', 'verses': 3}";
                assertThat(Seen.as(options -> options, found.getAuthor(), "x")).isEqualTo(author);
                assertThat(Seen.as(DATA, found, "x")).isEqualTo("{'id': 1, 'author': " + author + "}");
                assertThat(Seen.as(
                                DATA,
                                ToPython.dataFrame(List.of(found.getAuthor())),
                                "list(x)[:2], 'hibernate' in str(list(x))"))
                        .isEqualTo("(['id', 'name'], False)");
            }
            Author detached = database.fromSession(session -> session.getReference(Author.class, 7L));
            assertThatThrownBy(() -> Seen.as(DATA, detached, "x"))
                    .isInstanceOf(PyConversionException.class)
                    .hasMessageContaining("LazyInitializationException");
        }
    }

    @Test
    void aTransactionalBeanIsWrappedWithItsAdvice() {
        new ApplicationContextRunner()
                .withUserConfiguration(Transactions.class)
                .withBean(Ledger.class)
                .withBean(
                        PlatformTransactionManager.class,
                        () -> new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:ledger")))
                .run(context -> {
                    Ledger ledger = context.getBean(Ledger.class);
                    assertThat(AopUtils.isCglibProxy(ledger)).isTrue();
                    assertThat(Seen.as(options -> options, ledger, "x.in_transaction()"))
                            .isEqualTo("True");
                    assertThat(Seen.as(DATA, ledger, "x.in_transaction()")).isEqualTo("True");
                });
    }

    public interface Named {
        String getName();
    }

    @TestFactory
    Stream<DynamicTest> aProxyOfDataIsItsTargetsData() {
        Poet poet = new Poet();
        poet.verses = 2;
        return Stream.of(
                sees(new ProxyFactory(poet).getProxy(), "x", "{'verses': 2}"),
                sees(ToPython.dict(new ProxyFactory((Named) () -> "n").getProxy()), "x", "{'name': 'n'}"));
    }
}
