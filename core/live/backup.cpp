#include "core/live/backup.hpp"

#include "core/coordinator/coordinator.hpp"
#include "core/coordinator/fenced_catalog.hpp"
#include "core/crypto/key_files.hpp"
#include "core/live/replicas.hpp"
#include "core/proto/control.pb.h"

#include <fstream>

namespace centipede {
namespace {

constexpr std::string_view backupMark = "centipede backup\n";
constexpr std::string_view backupContext = "centipede backup 1";
constexpr std::size_t maxBackupBytes = 1024 * mebibyte;

/// Each key seals one backup, so the nonce may be the same.
AeadInput sealingWith(const SecretKey& key) {
    return {.cipher = Cipher::ChaCha20Poly1305,
            .key = key,
            .nonce = {},
            .associated = asBytes(backupContext)};
}

/// The home's own catalog is some seconds behind them.
Result<Catalog::Entries> readReplicas(const SigningKey& authority, Catalog& own) {
    CENTIPEDE_TRY(const proto::Charter charter, readCharter(own));
    if (!charter.replication().in_use()) {
        return fail(Fault::NotFound, "there are none");
    }
    CENTIPEDE_TRY(const Vault vault, Vault::derive(authority, charter.replication().ensemble()));
    CENTIPEDE_TRY(const auto ensemble, reachReplicas(authority, charter.replication()));
    CENTIPEDE_TRY(const auto copy, openTemporaryCatalog());
    std::string lastAudit;
    CENTIPEDE_CHECK(copyFromReplicas(*ensemble, vault, *copy, lastAudit));
    return copy->list("");
}

Result<proto::BackupContent> gather(const LiveFolder& folder, const LiveSite& site) {
    CENTIPEDE_TRY(const Credentials authority,
                  loadCredentials(folder.keys(), nameOf(Role::Authority)));
    CENTIPEDE_TRY(const std::string authorityKey, authority.key.toPem());
    proto::BackupContent content;
    content.set_site(formatLiveSite(site));
    content.set_authority_key(authorityKey);
    if (pathExists(folder.catalog())) {
        CENTIPEDE_TRY(const auto catalog, openSqliteCatalog(folder.catalog()));
        CENTIPEDE_TRY(Catalog::Entries entries, catalog->list(""));
        if (auto newer = readReplicas(authority.key, *catalog)) {
            entries = *std::move(newer);
        }
        for (const auto& [key, value] : entries) {
            proto::BackupContent::Entry& entry = *content.add_catalog();
            entry.set_key(key);
            entry.set_value(value);
        }
    }
    return content;
}

} // namespace

Status writeBackup(const LiveFolder& folder, const Path& file) {
    CENTIPEDE_TRY(const LiveSite site, folder.loadHome());
    CENTIPEDE_CHECK(folder.checkNotOwnFile(file));
    if (std::string start(backupMark.size(), '\0');
        pathExists(file) &&
        (!std::filesystem::is_regular_file(file) ||
         !std::ifstream(file).read(start.data(), std::ssize(start)) || start != backupMark)) {
        return fail(Fault::BadInput, "{} exists and is not a backup. Choose another name",
                    file.native());
    }
    CENTIPEDE_TRY(const proto::BackupContent content, gather(folder, site));
    SecretKey key;
    secureRandom().fill(key.bytes);
    Bytes sealed = toBytes(content.SerializeAsString());
    sealed.resize(sealed.size() + tagSize);
    CENTIPEDE_CHECK(encryptInPlace(sealingWith(key), sealed));
    CENTIPEDE_TRY(const Bytes wrapped, wrapKey(key, site.readingKey, asBytes(backupContext)));
    proto::Backup backup;
    backup.set_version(1);
    CENTIPEDE_TRY(*backup.mutable_locked_reading_key(),
                  readFile(folder.readingKeyFile(), 16 * kibibyte));
    backup.set_wrapped_key(toString(wrapped));
    backup.set_sealed(toString(sealed));
    return replaceFile(file, std::string(backupMark) + backup.SerializeAsString());
}

namespace {

struct OpenedBackup {
    LiveSite site;
    SiteSecrets secrets;
    Catalog::Entries entries;
};

Result<OpenedBackup> openBackup(const Path& file, std::string_view passphrase) {
    CENTIPEDE_TRY(const std::string bytes, readFile(file, maxBackupBytes));
    proto::Backup backup;
    if (!bytes.starts_with(backupMark) ||
        !backup.ParseFromString(bytes.substr(backupMark.size())) || backup.version() != 1) {
        return fail(Fault::BadInput, "{} is not a whole backup of format version 1", file.native());
    }
    CENTIPEDE_TRY(const ReadingKey reading,
                  ReadingKey::fromLockedPem(backup.locked_reading_key(), passphrase));
    const auto key = reading.unwrap(asBytes(backup.wrapped_key()), asBytes(backupContext));
    Bytes sealed = toBytes(backup.sealed());
    proto::BackupContent content;
    if (!key || sealed.size() < tagSize || !decryptInPlace(sealingWith(*key), sealed) ||
        !content.ParseFromArray(sealed.data(), static_cast<int>(sealed.size() - tagSize))) {
        return fail(Fault::BadInput, "the backup {} is damaged", file.native());
    }
    CENTIPEDE_TRY(const LiveSite site, parseLiveSite(content.site()));
    CENTIPEDE_TRY(const SigningKey authority, SigningKey::fromPem(content.authority_key()));
    Catalog::Entries entries;
    for (const proto::BackupContent::Entry& entry : content.catalog()) {
        // An invitation that was open then may have been used since.
        if (!entry.key().starts_with("invitation/")) {
            entries.emplace(entry.key(), entry.value());
        }
    }
    return OpenedBackup{site, {authority, reading}, std::move(entries)};
}

} // namespace

Status restoreBackup(const Path& file, const LiveFolder& folder, std::string_view passphrase) {
    CENTIPEDE_TRY(const OpenedBackup backup, openBackup(file, passphrase));
    return folder.recreate(backup.site, backup.secrets, passphrase, backup.entries);
}

Status restoreAsStandby(const Path& file, const LiveFolder& folder, std::string_view passphrase,
                        std::string_view address, std::string_view listen) {
    CENTIPEDE_TRY(const OpenedBackup backup, openBackup(file, passphrase));
    CENTIPEDE_TRY(LiveSite site, describeSite(backup.site.name, address, listen));
    site.readingKey = backup.site.readingKey;
    CENTIPEDE_TRY(const auto catalog, openTemporaryCatalog());
    CENTIPEDE_CHECK(catalog->put(backup.entries));
    CENTIPEDE_TRY(const proto::Charter charter, readCharter(*catalog));
    if (!charter.replication().in_use()) {
        return fail(Fault::BadInput, "a further coordinator needs a backup that was made after the "
                                     "site's catalog was replicated");
    }
    if (std::cmp_greater_equal(charter.replication().seats_size(), mostCoordinators)) {
        return fail(Fault::BadInput, "a site has at most {} coordinators", mostCoordinators);
    }
    return folder.recreate(site, backup.secrets, passphrase, backup.entries);
}

} // namespace centipede
