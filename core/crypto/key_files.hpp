// Keys and certificates as PEM files that only their owner can read.
#pragma once

#include "core/base/files.hpp"
#include "core/crypto/certificate.hpp"

namespace centipede {

/// NAME.key, NAME.crt and authority.crt in the folder.
Status saveCredentials(const Path& folder, std::string_view name, const Credentials& credentials);
Result<Credentials> loadCredentials(const Path& folder, std::string_view name);

/// In place of the one that it renews.
Status saveCertificate(const Path& folder, std::string_view name, const Certificate& certificate);

Status saveReadingKey(const Path& file, const ReadingKey& key);
Result<ReadingKey> loadReadingKey(const Path& file);

} // namespace centipede
