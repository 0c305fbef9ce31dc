#include "core/coordinator/filing/ledger.hpp"

#include "core/base/text.hpp"
#include "core/crypto/ristretto.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

void adjust(std::uint64_t& sum, std::uint64_t amount, bool in) {
    sum = in ? sum + amount : sum - amount;
}

template <class Set>
void include(Set& set, typename Set::value_type value, bool in) {
    std::ignore = in ? set.insert(std::move(value)).second : set.erase(value) > 0;
}

} // namespace

Status Ledger::load() {
    CENTIPEDE_TRY(const SecretKey seed, roster_.settings.live->authority.key.seed());
    CENTIPEDE_TRY(namingKey_, deriveKey(seed, asBytes("centipede entry id 1")));
    CENTIPEDE_TRY(entryKey_, SivKey::derive(seed, "centipede entry key 1"));
    CENTIPEDE_TRY(const Catalog::Entries stored, roster_.catalog.list(docketsInCatalog));
    for (const auto& [key, value] : stored) {
        proto::Endorsed endorsed;
        endorsed.ParseFromString(value);
        // The nodes have it too, so one that is damaged comes back from them.
        if (Result<Docket> docket = Docket::parse(endorsed)) {
            std::ignore = index(std::move(*docket));
        }
    }
    return {};
}

void Ledger::count(const Docket& docket, bool in) {
    const proto::Docket::Content& content = docket.content();
    Usage& usage = usage_[docket.drawer];
    if (docket.isKept()) {
        adjust(usage.files, 1, in);
        adjust(usage.bytes, content.size(), in);
        include(byCommitment_, {content.commitments().substr(0, Element::size), docket.id}, in);
    } else if (docket.fields.has_content() && content.state() == proto::Docket::Content::ARRIVING) {
        adjust(usage.arrivingBytes, content.size(), in);
        include(arriving_, docket.id, in);
    }
}

void Ledger::count(const proto::Entry& entry, bool in) {
    for (const proto::Entry::Version& version : entry.versions()) {
        adjust(asPut_.files, 1, in);
        adjust(asPut_.bytes, version.size(), in);
        include(references_, {docketIdIn(version.content()), entry.path()}, in);
    }
}

Status Ledger::index(Docket docket) {
    proto::Entry entry;
    if (const std::string& sealed = docket.fields.sealed_entry(); !sealed.empty()) {
        CENTIPEDE_TRY(const std::string bytes, entryKey_->open(asText(docket.id), sealed));
        entry.ParseFromString(bytes);
    }
    if (const Docket* earlier = dockets_.find(docket.id)) {
        count(*earlier, false);
    }
    if (const auto path = pathOf_.extract(docket.id)) {
        count(entries_.extract(path.mapped()).mapped(), false);
    }
    if (!entry.path().empty()) {
        pathOf_[docket.id] = entry.path();
        count(entries_[pathOf_[docket.id]] = std::move(entry), true);
    }
    count(dockets_.put(std::move(docket)), true);
    ++changes_;
    return {};
}

Status Ledger::keep(std::vector<Docket> dockets) {
    Catalog::Entries stored;
    for (const Docket& docket : dockets) {
        stored[std::string(docketsInCatalog) + toHex(docket.id)] =
            docket.endorsed.SerializeAsString();
    }
    CENTIPEDE_CHECK(stored.empty() ? Status() : roster_.save(std::move(stored)));
    for (Docket& docket : dockets) {
        CENTIPEDE_CHECK(index(std::move(docket)));
    }
    return {};
}

Status Ledger::issue(const std::vector<proto::Docket>& drafts) {
    // By the clock too, so that a site restored from an old backup still overrules its past.
    const auto now = static_cast<std::uint64_t>(toMicros(roster_.strand.wallTime()));
    std::vector<Docket> dockets;
    for (proto::Docket draft : drafts) {
        const Docket* earlier = dockets_.find(docketIdIn(draft.id()));
        draft.set_revision(std::max(now, earlier != nullptr ? earlier->fields.revision() + 1 : 0));
        CENTIPEDE_TRY(dockets.emplace_back(),
                      Docket::sign(std::move(draft), roster_.settings.live->authority.key));
    }
    return keep(std::move(dockets));
}

Status Ledger::adopt(const google::protobuf::RepeatedPtrField<proto::Endorsed>& offered) {
    std::map<DocketId, Docket> news;
    for (const proto::Endorsed& endorsed : offered | std::views::take(mostDocketsAtOnce)) {
        CENTIPEDE_TRY(Docket docket, Docket::parse(endorsed));
        if (!docket.isSignedBy(roster_.settings.live->authority.key.publicKey())) {
            return fail(Fault::Corrupt, "a docket is not the authority's");
        }
        if (const DocketId id = docket.id; dockets_.isNews(id, docket.fields.revision())) {
            news[id] = std::move(docket);
        }
    }
    const auto values = news | std::views::values;
    return keep({values.begin(), values.end()});
}

Result<proto::Docket> Ledger::draftFor(const std::string& path, const proto::Entry* entry,
                                       const DocketId& drawerIfNew) const {
    CENTIPEDE_TRY(const SecretKey name, deriveKey(namingKey_, sha256({asBytes(path)})));
    proto::Docket draft;
    draft.set_id(toString(ByteView(name.bytes).first(sizeof(DocketId))));
    const Docket* earlier = dockets_.find(docketIdIn(draft.id()));
    draft.set_drawer(toString(earlier != nullptr ? earlier->drawer : drawerIfNew));
    CENTIPEDE_TRY(*draft.mutable_sealed_entry(),
                  entry != nullptr ? entryKey_->seal(draft.id(), entry->SerializeAsString())
                                   : std::string());
    return draft;
}

std::set<std::string> Ledger::pathsOf(const DocketId& content) const {
    std::set<std::string> paths;
    for (auto at = references_.lower_bound({content, ""});
         at != references_.end() && at->first == content; ++at) {
        paths.insert(at->second);
    }
    return paths;
}

std::vector<const Docket*> Ledger::contentWith(const std::string& commitment) const {
    std::vector<const Docket*> found;
    for (auto at = byCommitment_.lower_bound({commitment, {}});
         at != byCommitment_.end() && at->first == commitment; ++at) {
        found.push_back(dockets_.find(at->second));
    }
    return found;
}

Ledger::Usage Ledger::usageOf(const DocketId& drawer) const {
    const auto found = usage_.find(drawer);
    return found == usage_.end() ? Usage() : found->second;
}

} // namespace centipede::drive
