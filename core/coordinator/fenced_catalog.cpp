#include "core/coordinator/fenced_catalog.hpp"

#include "core/base/text.hpp"

namespace centipede {
namespace {

const char* const replicatedPrefix = "catalog/";
const char* const filledKey = "office/filled";
constexpr std::size_t filledAtOnceBytes = 512 * kibibyte;
/// etcd's own, for each key of a write.
constexpr std::size_t framingBytes = 16;

Result<Catalog::Entries> readOpened(Ensemble& ensemble, const Vault& vault, std::string_view prefix,
                                    const std::string& first) {
    CENTIPEDE_TRY(const Ensemble::Entries sealed,
                  ensemble.read(replicatedPrefix + std::string(prefix), replicatedPrefix + first));
    Catalog::Entries entries;
    for (const auto& [key, entry] : sealed) {
        CENTIPEDE_TRY(std::string value, vault.open(key, entry.value));
        entries.emplace_hint(entries.end(), key.substr(std::string_view(replicatedPrefix).size()),
                             std::move(value));
    }
    return entries;
}

} // namespace

Result<Catalog::Entries> FencedCatalog::list(std::string_view prefix) {
    return readOpened(*ensemble_, vault_, prefix, {});
}

Status FencedCatalog::put(const Entries& entries) {
    std::vector<Ensemble::Write> writes;
    std::size_t bytes = 0;
    for (const auto& [key, value] : entries) {
        Ensemble::Write& write = writes.emplace_back(replicatedPrefix + key);
        CENTIPEDE_TRY(write.value, vault_.seal(write.key, value));
        bytes += write.key.size() + write.value.size() + framingBytes;
    }
    if (bytes >= Ensemble::mostWriteBytes || writes.size() >= Ensemble::mostWriteKeys) {
        return fail(Fault::Refused, "the catalog's replicas take {} entries and {} MiB at once",
                    formatCount(Ensemble::mostWriteKeys), Ensemble::mostWriteBytes / mebibyte);
    }
    return commit(std::move(writes));
}

Status FencedCatalog::commit(std::vector<Ensemble::Write> writes) {
    const Ensemble::Write stamp = term_.stamp(made_ + 1);
    writes.push_back(stamp);
    Result<bool> done = deposed_ ? false : ensemble_->write(term_.fence(made_), writes);
    if (done == false && !deposed_) {
        // It may have been refused only because an earlier attempt went through.
        done = ensemble_->read(stamp.key).transform(
            [&](Ensemble::Entries found) { return found[stamp.key].value == stamp.value; });
    }
    if (done == true) {
        ++made_;
        return {};
    }
    deposed_ = true;
    return done ? fail(Fault::Unavailable, "this coordinator no longer leads")
                : fail(Fault::Unavailable, "it may or may not be saved, since {}",
                       done.error().message);
}

Result<bool> FencedCatalog::isFilled() {
    return ensemble_->read(filledKey).transform([](const auto& found) { return !found.empty(); });
}

Status FencedCatalog::fillFrom(Catalog& source) {
    CENTIPEDE_TRY(Entries all, source.list(""));
    while (!all.empty()) {
        Entries some;
        for (std::size_t bytes = 0; !all.empty() && bytes < filledAtOnceBytes;) {
            bytes += all.begin()->first.size() + all.begin()->second.size();
            some.insert(all.extract(all.begin()));
        }
        CENTIPEDE_CHECK(put(some));
    }
    return commit({{filledKey, "1"}});
}

Status copyFromReplicas(Ensemble& ensemble, const Vault& vault, Catalog& copy,
                        std::string& lastAudit) {
    CENTIPEDE_TRY(const Ensemble::Entries filled, ensemble.read(filledKey));
    if (filled.empty()) {
        return fail(Fault::NotFound, "the replicas have yet to be filled");
    }
    // The audit trail's keys sort before all the others.
    CENTIPEDE_TRY(const Catalog::Entries entries, readOpened(ensemble, vault, "", lastAudit));
    CENTIPEDE_CHECK(copy.put(entries));
    for (auto at = entries.begin(); at != entries.end() && at->first.starts_with("audit/"); ++at) {
        lastAudit = at->first;
    }
    return {};
}

} // namespace centipede
