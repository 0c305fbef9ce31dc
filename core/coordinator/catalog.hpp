// The coordinator's durable memory: ordered keys and values. It grows with cameras and epochs,
// never with parts. One thread at a time.
#pragma once

#include "core/base/files.hpp"

#include <map>
#include <memory>
#include <string>

namespace centipede {

class Catalog {
public:
    using Entries = std::map<std::string, std::string>;

    virtual ~Catalog() = default;

    virtual Result<Entries> list(std::string_view prefix) = 0;
    /// All or nothing, and durable on return.
    virtual Status put(const Entries& entries) = 0;
};

/// Makes the file if it is missing.
Result<std::unique_ptr<Catalog>> openSqliteCatalog(const Path& file);
/// Empty, and gone when closed.
Result<std::unique_ptr<Catalog>> openTemporaryCatalog();

} // namespace centipede
