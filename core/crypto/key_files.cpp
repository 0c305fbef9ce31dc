#include "core/crypto/key_files.hpp"

namespace centipede {
namespace {

constexpr std::size_t maxPemBytes = 64 * kibibyte;
constexpr std::string_view authorityFile = "authority.crt";

template <class T>
Status save(const Path& file, const T& item) {
    CENTIPEDE_TRY(const std::string pem, item.toPem());
    return replaceFile(file, pem);
}

template <class T>
Result<T> load(const Path& file) {
    CENTIPEDE_TRY(const std::string pem, readFile(file, maxPemBytes));
    auto item = T::fromPem(pem);
    if (!item) {
        return fail(Fault::Corrupt, "{} is {}", file.native(), item.error().message);
    }
    return item;
}

} // namespace

Status saveCredentials(const Path& folder, std::string_view name, const Credentials& credentials) {
    CENTIPEDE_CHECK(makeFolders(folder));
    CENTIPEDE_CHECK(save(folder / fmt::format("{}.key", name), credentials.key));
    CENTIPEDE_CHECK(save(folder / fmt::format("{}.crt", name), credentials.certificate));
    return save(folder / authorityFile, credentials.authority);
}

Result<Credentials> loadCredentials(const Path& folder, std::string_view name) {
    CENTIPEDE_TRY(const auto key, load<SigningKey>(folder / fmt::format("{}.key", name)));
    CENTIPEDE_TRY(const auto certificate, load<Certificate>(folder / fmt::format("{}.crt", name)));
    CENTIPEDE_TRY(const auto authority, load<Certificate>(folder / authorityFile));
    if (certificate.publicKey() != key.publicKey() || !certificate.isIssuedBy(authority)) {
        return fail(Fault::Corrupt, "{0}.key, {0}.crt and {1} in {2} do not belong together", name,
                    authorityFile, folder.native());
    }
    return Credentials{.key = key, .certificate = certificate, .authority = authority};
}

Status saveCertificate(const Path& folder, std::string_view name, const Certificate& certificate) {
    return save(folder / fmt::format("{}.crt", name), certificate);
}

Status saveReadingKey(const Path& file, const ReadingKey& key) {
    return save(file, key);
}

Result<ReadingKey> loadReadingKey(const Path& file) {
    return load<ReadingKey>(file);
}

} // namespace centipede
