#include "core/coordinator/catalog.hpp"

#include "core/base/c_handle.hpp"

#include <sqlite3.h>

namespace centipede {
namespace {

constexpr int catalogVersion = 1;

using Statement = CHandle<sqlite3_stmt, sqlite3_finalize>;

std::string column(const Statement& statement, int index) {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement.get(), index));
    return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(statement.get(), index))};
}

void bind(const Statement& statement, int index, const std::string& bytes) {
    sqlite3_bind_blob64(statement.get(), index, bytes.c_str(), bytes.size(), nullptr);
}

class SqliteCatalog final : public Catalog {
public:
    Status open(const std::string& name) {
        name_ = name;
        sqlite3* opened = nullptr;
        const int result = sqlite3_open_v2(name.c_str(), &opened,
                                           SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, nullptr);
        database_.reset(opened);
        CENTIPEDE_CHECK(check(result));
        sqlite3_busy_timeout(opened, 5000);
        CENTIPEDE_TRY(const int version, storedVersion());
        if (version > catalogVersion) {
            return fail(Fault::Refused,
                        "the catalog {} has format version {}, and this program reads {}", name_,
                        version, catalogVersion);
        }
        CENTIPEDE_CHECK(execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL"));
        if (version == catalogVersion) {
            return {};
        }
        return execute(fmt::format("BEGIN; CREATE TABLE entries (key BLOB PRIMARY KEY, value BLOB "
                                   "NOT NULL) WITHOUT ROWID; PRAGMA user_version = {}; COMMIT",
                                   catalogVersion));
    }

    Result<Entries> list(std::string_view prefix) override {
        CENTIPEDE_TRY(const Statement select,
                      prepare("SELECT key, value FROM entries WHERE key >= ?1 ORDER BY key"));
        const std::string from(prefix);
        bind(select, 1, from);
        Entries entries;
        int result = sqlite3_step(select.get());
        for (; result == SQLITE_ROW && column(select, 0).starts_with(prefix);
             result = sqlite3_step(select.get())) {
            entries.emplace(column(select, 0), column(select, 1));
        }
        CENTIPEDE_CHECK(check(result));
        return entries;
    }

    Status put(const Entries& entries) override {
        CENTIPEDE_CHECK(execute("BEGIN IMMEDIATE"));
        Status written = insert(entries).and_then([this] { return execute("COMMIT"); });
        if (!written) {
            std::ignore = execute("ROLLBACK");
        }
        return written;
    }

private:
    [[nodiscard]] Status check(int result) const {
        if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE) {
            return {};
        }
        const bool damaged = result == SQLITE_CORRUPT || result == SQLITE_NOTADB;
        return fail(damaged ? Fault::Corrupt : Fault::Io, "the catalog {} failed: {}", name_,
                    sqlite3_errmsg(database_.get()));
    }

    Status execute(const std::string& sql) {
        return check(sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr));
    }

    Result<Statement> prepare(const char* sql) {
        sqlite3_stmt* statement = nullptr;
        CENTIPEDE_CHECK(check(sqlite3_prepare_v2(database_.get(), sql, -1, &statement, nullptr)));
        return Statement(statement);
    }

    Result<int> storedVersion() {
        CENTIPEDE_TRY(const Statement pragma, prepare("PRAGMA user_version"));
        CENTIPEDE_CHECK(check(sqlite3_step(pragma.get())));
        return sqlite3_column_int(pragma.get(), 0);
    }

    Status insert(const Entries& entries) {
        CENTIPEDE_TRY(const Statement replace, prepare("REPLACE INTO entries VALUES (?1, ?2)"));
        for (const auto& [key, value] : entries) {
            bind(replace, 1, key);
            bind(replace, 2, value);
            CENTIPEDE_CHECK(check(sqlite3_step(replace.get())));
            sqlite3_reset(replace.get());
        }
        return {};
    }

    std::string name_;
    CHandle<sqlite3, sqlite3_close> database_;
};

Result<std::unique_ptr<Catalog>> openNamed(const std::string& name) {
    auto catalog = std::make_unique<SqliteCatalog>();
    CENTIPEDE_CHECK(catalog->open(name));
    return catalog;
}

} // namespace

Result<std::unique_ptr<Catalog>> openSqliteCatalog(const Path& file) {
    // Made absolute, so that no path can be mistaken for one of SQLite's special names.
    std::error_code ignored;
    return openNamed(std::filesystem::absolute(file, ignored));
}

Result<std::unique_ptr<Catalog>> openTemporaryCatalog() {
    return openNamed(":memory:");
}

} // namespace centipede
