package io.github.pyconvert.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.projection.SpelAwareProxyProjectionFactory;

/** What JDBC and Spring Data return. */
class QueryResultTests {

    private static final String TWO = "select * from (values (1, 'a'), (2, null)) t(\"id\", \"name\")";

    private final Asking asking = Asking.usual();
    private Connection database;

    @BeforeEach
    void connect() throws SQLException {
        database = DriverManager.getConnection("jdbc:h2:mem:");
    }

    @AfterEach
    void disconnect() throws SQLException {
        database.close();
    }

    private ResultSet query(String sql) throws SQLException {
        return database.createStatement().executeQuery(sql);
    }

    @Test
    void aResultSetIsItsRowsUnderAHint() throws SQLException {
        assertThat(asking.asList(query(TWO))).isEqualTo("[{'id': 1, 'name': 'a'}, {'id': 2, 'name': None}]");
        assertThat(asking.asPolars(query(TWO))).isEqualTo("[{'id': 1, 'name': 'a'}, {'id': 2, 'name': None}]");
        assertThat(asking.asTuples(query(TWO))).isEqualTo("[(1, 'a'), (2, None)]");
    }

    @Test
    void itIsNotReadWithoutOne() throws SQLException {
        ResultSet results = query(TWO);

        assertThat(Asking.with(Seen.DATA).unhinted(results)).isEqualTo("java");
        assertThat(results.isBeforeFirst()).isTrue();
    }

    @Test
    void itsValuesAreTheDatabases() throws SQLException {
        assertThat(asking.asTuples(query("select timestamp '2024-03-31 02:30:00', date '1000-01-01', 1.50,"
                        + " timestamp with time zone '2024-01-01 00:00:00+02', cast('t' as clob), cast(X'ff' as blob),"
                        + " array[date '2024-01-02', null]")))
                .isEqualTo("[(datetime.datetime(2024, 3, 31, 2, 30), datetime.date(1000, 1, 1), Decimal('1.50'),"
                        + " datetime.datetime(2024, 1, 1, 0, 0, tzinfo=datetime.timezone(datetime.timedelta(seconds=7200))),"
                        + " 't', b'\\xff', [datetime.date(2024, 1, 2), None])]");
    }

    @Test
    void itsColumnsHaveTheirTypesEvenWithNoRows() throws SQLException {
        database.createStatement()
                .execute("create table t(a int not null, b bigint, c double, d timestamp, e boolean)");

        assertThat(asking.dtypes(query("select * from t"))).isEqualTo("int64 Int64 float64 datetime64[us] boolean");
        assertThat(asking.dtypes(query("select a from dual left join t on true")))
                .isEqualTo("Int64");
    }

    @Test
    void noRowOrColumnIsLost() throws SQLException {
        ResultSet started = query(TWO);
        assertThatThrownBy(() -> asking.asDict(started)).hasMessageContaining("on no row");
        started.next();

        assertThatThrownBy(() -> asking.asFrame(started)).hasMessageContaining("its cursor is on a row");
        assertThat(asking.asDict(started)).isEqualTo("{'id': 1, 'name': 'a'}");
        ResultSet read = query(TWO);
        asking.asFrame(read);
        assertThatThrownBy(() -> asking.asFrame(read)).hasMessageContaining("all its rows have been read");
        assertThatThrownBy(() -> asking.asFrame(query("select 1 a, 2 a"))).hasMessageContaining("called 'A'");
    }

    @Test
    void aPageIsItsRowsOrItsNumbersToo() {
        Object page = new PageImpl<>(List.of(new Customer("a", 1)), PageRequest.of(1, 1), 3);
        Object slice = new SliceImpl<>(List.of(), PageRequest.of(0, 5), false);

        assertThat(asking.asList(page)).isEqualTo("[{'full_name': 'a', 'rank': 1}]");
        assertThat(asking.asFrame(page)).isEqualTo("{'full_name': ['a'], 'rank': [1]}");
        assertThat(asking.asListing(page))
                .isEqualTo("Listing(content=[{'full_name': 'a', 'rank': 1}], total_elements=3)");
        assertThat(asking.asDict(slice))
                .isEqualTo("{'content': [], 'number': 0, 'size': 5, 'first': True, 'last': True}");
        assertThat(asking.unhinted(page)).isEqualTo("java");
    }

    @Test
    void aProjectionIsWhatItShows() {
        Named named =
                new SpelAwareProxyProjectionFactory().createProjection(Named.class, Map.of("fullName", "a", "rank", 1));

        assertThat(asking.asDict(named)).isEqualTo("{'full_name': 'a'}");
        assertThat(asking.asList(new PageImpl<>(List.of(named)))).isEqualTo("[{'full_name': 'a'}]");
    }

    record Customer(String fullName, int rank) {}

    interface Named {
        String getFullName();
    }
}
