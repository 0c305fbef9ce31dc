#include "core/coordinator/filing/clerk.hpp"

#include "core/coordinator/filing/placing.hpp"
#include "core/crypto/sharing.hpp"
#include "core/drive/blocks.hpp"
#include "core/drive/paths.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

using Content = proto::Docket::Content;
using proto::AuditEntry;

constexpr int mostSecretsTried = 4;
constexpr int mostCandidatesGiven = 8;
constexpr std::size_t mostArrivingFromOne = 16;
/// The rest reach their nodes from the coordinator, within seconds.
constexpr std::size_t mostBytesConsigned = 4 * mebibyte;

Result<Priority> importanceIn(const Content& content) {
    if (content.size() > mostFileBytes ||
        content.importance() > std::to_underlying(Priority::Critical)) {
        return fail(Fault::BadInput, "a file has at most {}, and is routine, important or critical",
                    formatBytes(mostFileBytes));
    }
    return static_cast<Priority>(content.importance());
}

} // namespace

std::set<std::string> usersOf(const Roster& roster) {
    std::set<std::string> users{std::string(nameOf(Role::Operator))};
    for (const proto::User& user : roster.charter.users()) {
        users.insert(user.name());
    }
    return users;
}

proto::Docket erased(const Docket& content) {
    proto::Docket draft = content.fields;
    draft.clear_content();
    draft.mutable_content()->set_state(Content::ERASED);
    return draft;
}

Clerk::Clerk(Roster& roster, Ledger& ledger, Reconciler& reconciler, const Person& person,
             const proto::DriveRequest& request, proto::DriveReply& reply)
    : roster_(roster),
      ledger_(ledger),
      reconciler_(reconciler),
      name_(person.name),
      request_(request),
      reply_(reply),
      tree_(ledger.entries(), person, usersOf(roster), roster.strand.wallTime()) {}

Status Clerk::record(AuditEntry::Action action, const std::string& text) {
    const Status entered = roster_.audit.add(name_, action, text);
    reply_.set_text(entered ? text
                            : fmt::format("{} It is not in the audit trail: {}.", text,
                                          entered.error().message));
    return {};
}

void Clerk::consign(const std::vector<DocketId>& dockets) {
    std::map<DocketId, proto::Consignee*> byDrawer;
    std::size_t bytes = 0;
    for (const DocketId& id : dockets | std::views::take(mostDocketsAtOnce - 1)) {
        const Docket& docket = *ledger_.dockets().find(id);
        const Docket* drawer = ledger_.dockets().findDrawer(docket.drawer);
        bytes += docket.endorsed.ByteSizeLong();
        if (drawer == nullptr || bytes > mostBytesConsigned) {
            continue;
        }
        proto::Consignee*& consignee = byDrawer[drawer->id];
        if (consignee == nullptr) {
            consignee = reply_.add_drawers();
            *consignee->add_dockets() = drawer->endorsed;
            for (const std::string& node : drawer->nodes()) {
                (*consignee->add_nodes() = peerOf(roster_, node)).clear_relay_key();
            }
        }
        *consignee->add_dockets() = docket.endorsed;
    }
}

void Clerk::listReaders(proto::Docket& draft) const {
    const DocketId id = docketIdIn(draft.id());
    std::set<std::string> paths = ledger_.pathsOf(id);
    if (tree_.changes().size() == 1) {
        paths.insert(tree_.changes().begin()->first);
    }
    std::set<std::string> readers;
    bool everyone = false;
    for (const std::string& path : paths) {
        const proto::Entry* entry = tree_.find(path);
        if (entry == nullptr || !std::ranges::contains(entry->versions(), draft.id(),
                                                       &proto::Entry::Version::content)) {
            continue;
        }
        for (const proto::Entry* each : tree_.lineOf(path)) {
            everyone = everyone || each->access().everyone() != proto::Access::NONE;
            readers.insert(listedName(roster_.listKey, id, each->owner()));
            for (const proto::Access::Grant& grant : each->access().grants()) {
                readers.insert(listedName(roster_.listKey, id, grant.user()));
            }
        }
    }
    draft.mutable_content()->set_everyone(everyone);
    draft.mutable_content()->mutable_readers()->Assign(readers.begin(), readers.end());
}

Status Clerk::save(const DocketId& drawerIfNew, const std::optional<proto::Docket>& content) {
    std::vector<proto::Docket> drafts;
    std::set<DocketId> affected;
    std::size_t entries = 0;
    const auto affect = [&](const proto::Entry& entry) {
        for (const proto::Entry::Version& version : entry.versions()) {
            affected.insert(docketIdIn(version.content()));
        }
        ++entries;
    };
    for (const auto& [path, entry] : tree_.changes()) {
        CENTIPEDE_TRY(drafts.emplace_back(),
                      ledger_.draftFor(path, entry ? &*entry : nullptr, drawerIfNew));
        const auto before = ledger_.entries().find(path);
        affect(before != ledger_.entries().end() ? before->second : *entry);
        if (entry) {
            std::ranges::for_each(tree_.within(path) | std::views::values, affect);
        }
    }
    if (std::max(entries, affected.size()) > mostChangedAtOnce) {
        return fail(Fault::Refused, "that would change over {} files at once. Go folder by folder",
                    formatCount(mostChangedAtOnce));
    }
    if (content) {
        affected.insert(docketIdIn(content->id()));
    }
    for (const DocketId& id : affected) {
        const Docket* known = ledger_.dockets().find(id);
        const bool given = content && docketIdIn(content->id()) == id;
        if (known == nullptr || (!known->isKept() && !given)) {
            continue;
        }
        proto::Docket draft = given ? *content : known->fields;
        listReaders(draft);
        if (draft.content().readers().empty()) {
            drafts.push_back(erased(*known));
        } else if (draft.SerializeAsString() != known->fields.SerializeAsString()) {
            drafts.push_back(std::move(draft));
        }
    }
    CENTIPEDE_CHECK(ledger_.issue(drafts));
    // The content's first, since those are what shut people out and free the room.
    const auto ids = drafts | std::views::reverse |
                     std::views::transform([](const auto& each) { return docketIdIn(each.id()); });
    consign({ids.begin(), ids.end()});
    return {};
}

Result<const Docket*> Clerk::drawerFor(std::uint64_t bytes, Priority importance) {
    CENTIPEDE_TRY(const proto::Docket drawer,
                  Placing(roster_, ledger_).drawerFor(bytes, importance));
    const DocketId id = docketIdIn(drawer.id());
    if (ledger_.dockets().find(id) == nullptr) {
        CENTIPEDE_CHECK(ledger_.issue({drawer}));
        reconciler_.noteNew(*ledger_.dockets().find(id));
    }
    return ledger_.dockets().find(id);
}

Status Clerk::list(const std::string& path) {
    return tree_.list(path, request_.recursive(), reply_);
}

Status Clerk::makeFolder(const std::string& path) {
    CENTIPEDE_CHECK(tree_.makeFolder(path));
    CENTIPEDE_TRY(const Docket* drawer, drawerFor(0, Priority::Routine));
    CENTIPEDE_CHECK(save(drawer->id));
    return record(AuditEntry::FILED, fmt::format("Made the folder {}.", path));
}

Status Clerk::setAccess(const std::string& path) {
    CENTIPEDE_CHECK(tree_.setAccess(path, request_));
    CENTIPEDE_TRY(const Docket* drawer,
                  ledger_.entries().contains(path) ? nullptr : drawerFor(0, Priority::Routine));
    CENTIPEDE_CHECK(save(drawer != nullptr ? drawer->id : DocketId()));
    *reply_.mutable_entry() = *tree_.find(path);
    return record(AuditEntry::FILED, fmt::format("Set the access to {}: {}.", path,
                                                 describe(reply_.entry().access())));
}

Status Clerk::remove(const std::string& path) {
    const bool folder = tree_.find(path) == nullptr || tree_.find(path)->folder();
    CENTIPEDE_TRY(const std::size_t files,
                  tree_.remove(path, request_.version(), request_.recursive()));
    CENTIPEDE_CHECK(save({}));
    if (!tree_.within(path).empty()) {
        return record(AuditEntry::FILED,
                      fmt::format("Removed {} from {}. The rest of it is other people's.",
                                  countOf(files, "file"), path));
    }
    return record(
        AuditEntry::FILED,
        request_.version() > 0 ? fmt::format("Removed version {} of {}.", request_.version(), path)
        : folder ? fmt::format("Removed the folder {}, with {}.", path, countOf(files, "file"))
                 : fmt::format("Removed {}.", path));
}

Status Clerk::open(const std::string& path, const PublicKey& signingKey,
                   const std::string& readingKey) {
    const Result<proto::Entry::Version> version = tree_.open(path, request_.version());
    const proto::Entry* entry = tree_.find(path);
    if (!version && entry != nullptr && !entry->folder() && !tree_.open(path, 0)) {
        std::ignore = record(AuditEntry::REFUSED, fmt::format("Was refused {}.", path));
    }
    CENTIPEDE_CHECK(version);
    const Docket* content = ledger_.dockets().find(docketIdIn(version->content()));
    if (content == nullptr || !content->isKept()) {
        return fail(Fault::Unavailable, "no node that has version {} of {} has been heard from",
                    version->number(), quote(path));
    }
    proto::Pass pass;
    pass.set_content(version->content());
    pass.set_signing_key(toString(signingKey));
    pass.set_reading_key(readingKey);
    CENTIPEDE_TRY(*reply_.mutable_pass(), signPass(pass, roster_.settings.live->authority.key));
    *reply_.mutable_entry()->add_versions() = *version;
    consign({content->id});
    return record(request_.viewing() ? AuditEntry::VIEWED : AuditEntry::EXPORTED,
                  fmt::format("{} version {} of {}.", request_.viewing() ? "Viewed" : "Got",
                              version->number(), path));
}

Status Clerk::prepare(const std::string& path) {
    CENTIPEDE_CHECK(importanceIn(request_.content()));
    return tree_.checkPut(path);
}

Status Clerk::find() {
    std::vector<const Docket*> found;
    for (const std::string& commitment :
         request_.first_commitments() | std::views::take(mostSecretsTried)) {
        std::ranges::copy_if(
            ledger_.contentWith(commitment), std::back_inserter(found), [this](const Docket* each) {
                return each->content().importance() >= request_.content().importance();
            });
    }
    std::ranges::sort(found, {}, [](const Docket* each) { return each->content().began(); });
    for (const Docket* each : found | std::views::take(mostCandidatesGiven)) {
        consign({each->id});
    }
    return {};
}

Status Clerk::file(const std::string& path, proto::Docket content, std::string_view remark) {
    proto::Entry::Version version;
    version.set_content(content.id());
    version.set_size(content.content().size());
    version.set_importance(content.content().importance());
    CENTIPEDE_TRY(const bool added, tree_.addVersion(path, version));
    *reply_.mutable_entry() = *tree_.find(path);
    const std::uint32_t number = reply_.entry().versions().rbegin()->number();
    if (!added) {
        reply_.set_unchanged(true);
        reply_.set_text(fmt::format("Version {} of {} is the same already.", number, path));
        return {};
    }
    const DocketId drawer = docketIdIn(content.drawer());
    CENTIPEDE_CHECK(save(drawer, std::move(content)));
    return record(AuditEntry::FILED,
                  fmt::format("Put {}, as version {}, of {}.{}", path, number,
                              formatBytes(static_cast<double>(version.size())), remark));
}

Status Clerk::claim(const std::string& path) {
    const Docket* content = ledger_.dockets().find(docketIdIn(request_.id()));
    const Docket* drawer =
        content != nullptr ? ledger_.dockets().findDrawer(content->drawer) : nullptr;
    if (drawer == nullptr || !content->isKept()) {
        return fail(Fault::NotFound, "the stored copy has just been removed");
    }
    if (!provesSecret(request_.key_proof(), *content, name_) ||
        !provesPossession(request_.possession(), request_.challenge(), *content, drawer->code())) {
        std::ignore = record(AuditEntry::REFUSED,
                             fmt::format("Claimed a stored file as {}, without having it.", path));
        return fail(Fault::Refused, "that does not show that you have the file");
    }
    return file(path, content->fields, " It was stored already.");
}

Status Clerk::begin(const std::string& path) {
    CENTIPEDE_CHECK(tree_.checkPut(path));
    CENTIPEDE_TRY(const Priority importance, importanceIn(request_.content()));
    CENTIPEDE_TRY(const Docket* drawer, drawerFor(request_.content().size(), importance));
    // The code decides how many commitments there are, so the sender asks twice if it guessed
    // wrong.
    if (parseElements(request_.content().commitments()).size() != drawer->code().k ||
        request_.content().signer().size() != sizeof(PublicKey)) {
        *reply_.add_drawers()->add_dockets() = drawer->endorsed;
        return {};
    }
    std::vector<proto::Docket> drafts(1);
    drafts[0].set_id(toString(roster_.settings.live->random->draw<DocketId>()));
    drafts[0].set_drawer(toString(drawer->id));
    const DocketId id = docketIdIn(drafts[0].id());
    Content& content = *drafts[0].mutable_content();
    content.set_size(request_.content().size());
    content.set_signer(request_.content().signer());
    content.set_commitments(request_.content().commitments());
    content.set_importance(request_.content().importance());
    content.set_began(toMicros(roster_.strand.wallTime()));
    content.add_readers(listedName(roster_.listKey, id, name_));
    std::multimap<std::int64_t, const Docket*> own;
    for (const DocketId& each : ledger_.arriving()) {
        const Docket* other = ledger_.dockets().find(each);
        if (other->content().readers(0) == listedName(roster_.listKey, each, name_)) {
            own.emplace(other->content().began(), other);
        }
    }
    if (own.size() >= mostArrivingFromOne) {
        drafts.push_back(erased(*own.begin()->second));
    }
    CENTIPEDE_CHECK(ledger_.issue(drafts));
    consign({id});
    return {};
}

Result<const Docket*> Clerk::ownArrival() const {
    const DocketId id = docketIdIn(request_.id());
    if (!ledger_.arriving().contains(id) || ledger_.dockets().find(id)->content().readers(0) !=
                                                listedName(roster_.listKey, id, name_)) {
        return fail(Fault::NotFound, "the put took too long, and was given up");
    }
    return ledger_.dockets().find(id);
}

Status Clerk::commit(const std::string& path) {
    CENTIPEDE_TRY(const Docket* arrival, ownArrival());
    const Content& tags = request_.content();
    if (tags.cipher_tag().size() != sizeof(Hash) || tags.key_tag().size() != sizeof(Hash)) {
        return fail(Fault::BadInput, "the file's tags are malformed");
    }
    proto::Docket draft = arrival->fields;
    draft.mutable_content()->set_state(Content::KEPT);
    draft.mutable_content()->set_cipher_tag(tags.cipher_tag());
    draft.mutable_content()->set_key_tag(tags.key_tag());
    return file(path, std::move(draft), "");
}

Status Clerk::abandon() {
    CENTIPEDE_TRY(const Docket* arrival, ownArrival());
    CENTIPEDE_CHECK(ledger_.issue({erased(*arrival)}));
    consign({docketIdIn(request_.id())});
    return {};
}

Status Clerk::dispute(const std::string& path) {
    const std::set<std::string> paths = ledger_.pathsOf(docketIdIn(request_.id()));
    const Docket* content = ledger_.dockets().find(docketIdIn(request_.id()));
    if (paths.empty() || content == nullptr) {
        return {};
    }
    if (!provesSecret(request_.key_proof(), *content, name_)) {
        return fail(Fault::Refused, "that does not show that you have the file's key");
    }
    return roster_.audit.add(
        name_, AuditEntry::REFUSED,
        fmt::format("Put {} apart from {}, which has its key but {}.", path, *paths.begin(),
                    request_.altered() ? "whose two tags disagree, so it is altered"
                                       : "other content, so it is poisoned"));
}

} // namespace centipede::drive
