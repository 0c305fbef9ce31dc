#include "core/coordinator/filing/tree.hpp"

#include "core/base/text.hpp"
#include "core/drive/paths.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

using proto::Access;
using proto::Entry;

constexpr std::size_t mostListedBytes = 12 * mebibyte;

std::string named(const std::string& path) {
    return fmt::format("\"{}\"", path);
}

Entry folderAt(const std::string& path) {
    Entry folder;
    folder.set_path(path);
    folder.set_folder(true);
    return folder;
}

Entry withLatestOnly(Entry entry) {
    auto& versions = *entry.mutable_versions();
    versions.erase(versions.begin(), versions.end() - std::min(versions.size(), 1));
    return entry;
}

auto findVersion(const Entry& entry, std::uint32_t number) {
    return std::ranges::find(entry.versions(), number, &Entry::Version::number);
}

std::unexpected<Error> noSuchVersion(const Entry& entry, std::uint32_t number) {
    return fail(Fault::NotFound, "{} has no version {}", named(entry.path()), number);
}

} // namespace

const Entry* Tree::find(const std::string& path) const {
    if (const auto changed = changes_.find(path); changed != changes_.end()) {
        return changed->second ? &*changed->second : nullptr;
    }
    const auto found = entries_.find(path);
    return found == entries_.end() ? nullptr : &found->second;
}

std::vector<const Entry*> Tree::lineOf(const std::string& path) const {
    std::vector<const Entry*> line;
    for (std::string at = path; at != "/"; at = parentOf(at)) {
        if (const Entry* entry = find(at)) {
            line.push_back(entry);
        }
    }
    return line;
}

std::ranges::subrange<Entries::const_iterator> Tree::within(const std::string& folder) const {
    std::string after = insideOf(folder);
    ++after.back();
    return {entries_.lower_bound(insideOf(folder)), entries_.lower_bound(after)};
}

Access::Level Tree::levelAt(const std::string& path) const {
    Access::Level level = Access::NONE;
    for (const Entry* entry : lineOf(path)) {
        level = std::max(level, levelIn(*entry, person_.name));
    }
    return level;
}

bool Tree::sees(const std::string& path) const {
    return person_.administrator || levelAt(path) >= Access::READ;
}

bool Tree::manages(const std::string& path) const {
    return std::ranges::contains(lineOf(path), person_.name, &Entry::owner);
}

Status Tree::checkSeen(const std::string& path) const {
    const bool seen =
        path == "/" || (find(path) != nullptr && sees(path)) ||
        std::ranges::any_of(within(path) | std::views::keys, std::bind_front(&Tree::sees, this));
    return seen ? Status()
                : fail(Fault::NotFound, "the drive has no {}, or it is not shared with {}",
                       named(path), quote(person_.name));
}

Status Tree::list(const std::string& path, bool recursive, proto::DriveReply& reply) const {
    CENTIPEDE_CHECK(checkSeen(path));
    *reply.mutable_entry() = find(path) != nullptr && sees(path) ? *find(path) : folderAt(path);
    for (const Entry* above : lineOf(parentOf(path))) {
        *reply.add_above() = *above;
    }
    const bool seesAll = sees(path);
    std::set<std::string> listed;
    std::size_t bytes = 0;
    for (const auto& [inner, entry] : within(path)) {
        const std::string shown =
            recursive ? inner : inner.substr(0, inner.find('/', insideOf(path).size()));
        if (listed.contains(shown) || (!seesAll && !sees(inner))) {
            continue;
        }
        listed.insert(shown);
        *reply.add_entries() = shown == inner ? withLatestOnly(entry) : folderAt(shown);
        bytes += reply.entries().rbegin()->ByteSizeLong();
        if (bytes > mostListedBytes) {
            return fail(Fault::Refused, "{} has too much to list at once. Name a folder within it",
                        named(path));
        }
    }
    return {};
}

Result<Entry::Version> Tree::open(const std::string& path, std::uint32_t version) const {
    CENTIPEDE_CHECK(checkSeen(path));
    const Entry* entry = find(path);
    if (entry == nullptr || entry->folder()) {
        return fail(Fault::BadInput, "{} is a folder", named(path));
    }
    if (levelAt(path) < Access::READ) {
        return fail(
            Fault::Refused, "{} is not shared with {}. {}", named(path), quote(person_.name),
            users_.contains(entry->owner())
                ? "Ask " + quote(entry->owner())
                : "Its owner has left, so an administrator can take it over by setting its access");
    }
    const auto found = version == 0 ? entry->versions().end() - 1 : findVersion(*entry, version);
    if (found == entry->versions().end()) {
        return noSuchVersion(*entry, version);
    }
    return *found;
}

Status Tree::checkFree(const std::string& path) const {
    const std::vector<const Entry*> line = lineOf(path);
    if (!line.empty() && !line.front()->folder()) {
        return fail(Fault::BadInput, "{} is a file", named(line.front()->path()));
    }
    if (!line.empty() && levelAt(path) < Access::WRITE) {
        return fail(Fault::Refused, "{} may not add to {}. Ask {}", quote(person_.name),
                    named(line.front()->path()), quote(line.front()->owner()));
    }
    if (entries_.size() >= mostEntries) {
        return fail(Fault::Refused, "the drive has {} files and folders already. Remove some",
                    formatCount(mostEntries));
    }
    return {};
}

Status Tree::checkPut(const std::string& path) const {
    const Entry* entry = find(path);
    if (path == "/" || (entry != nullptr && entry->folder()) || !within(path).empty()) {
        return fail(Fault::BadInput, "{} is a folder. End it with / to put the file in it",
                    named(path));
    }
    if (entry == nullptr) {
        return checkFree(path);
    }
    if (levelAt(path) < Access::WRITE) {
        return fail(Fault::Refused, "{} is someone else's, and {} may not change it", named(path),
                    quote(person_.name));
    }
    if (entry->versions_size() >= mostVersions) {
        return fail(Fault::Refused, "{} has {} versions already. Remove some", named(path),
                    mostVersions);
    }
    return {};
}

/// Its owner would otherwise gain what others have put there.
Result<Entry> Tree::claimFolder(const std::string& path) const {
    if (path == "/" || !std::ranges::all_of(within(path) | std::views::keys,
                                            std::bind_front(&Tree::manages, this))) {
        return fail(Fault::Refused, "{} {}, so it can have no owner or list of its own",
                    named(path), path == "/" ? "is open to all" : "has other people's files in it");
    }
    CENTIPEDE_CHECK(checkFree(path));
    Entry folder = folderAt(path);
    folder.set_owner(person_.name);
    folder.set_changed(toMicros(now_));
    return folder;
}

Status Tree::makeFolder(const std::string& path) {
    if (find(path) != nullptr || path == "/") {
        return fail(Fault::BadInput, "{} exists already", named(path));
    }
    CENTIPEDE_TRY(Entry folder, claimFolder(path));
    changes_[path] = std::move(folder);
    return {};
}

Result<bool> Tree::addVersion(const std::string& path, Entry::Version version) {
    CENTIPEDE_CHECK(checkPut(path));
    Entry entry = find(path) != nullptr ? *find(path) : Entry();
    if (entry.versions().empty()) {
        entry.set_path(path);
        entry.set_owner(person_.name);
    } else if (entry.versions().rbegin()->content() == version.content()) {
        return false;
    }
    entry.set_last_version(entry.last_version() + 1);
    entry.set_changed(toMicros(now_));
    version.set_number(entry.last_version());
    version.set_time(entry.changed());
    version.set_by(person_.name);
    *entry.add_versions() = std::move(version);
    changes_[path] = std::move(entry);
    return true;
}

Status Tree::setAccess(const std::string& path, const proto::DriveRequest& change) {
    CENTIPEDE_CHECK(checkSeen(path));
    CENTIPEDE_TRY(Entry entry, find(path) != nullptr ? *find(path) : claimFolder(path));
    if (person_.administrator && !users_.contains(entry.owner())) {
        entry.set_owner(person_.name);
    }
    if (entry.owner() != person_.name && !manages(path)) {
        return fail(Fault::Refused, "only its owner, {}, can say who has {}", quote(entry.owner()),
                    named(path));
    }
    const Access before = change.merging() ? entry.access() : Access();
    std::map<std::string, Access::Level> levels;
    for (const Access::Grant& grant : before.grants()) {
        levels[grant.user()] = grant.level();
    }
    for (const Access::Grant& grant : change.access().grants()) {
        if (!users_.contains(grant.user()) && !levels.contains(grant.user())) {
            return fail(Fault::BadInput, "the site has no user {}", quote(grant.user()));
        }
        levels[grant.user()] = std::clamp(grant.level(), Access::NONE, Access::WRITE);
    }
    Access& access = *entry.mutable_access() = {};
    access.set_everyone(
        std::clamp(change.sets_everyone() ? change.access().everyone() : before.everyone(),
                   Access::NONE, Access::WRITE));
    for (const auto& [user, level] : levels) {
        if (level != Access::NONE && user != entry.owner()) {
            Access::Grant& grant = *access.add_grants();
            grant.set_user(user);
            grant.set_level(level);
        }
    }
    changes_[path] = std::move(entry);
    return {};
}

Status Tree::removeVersion(Entry entry, std::uint32_t version) {
    const auto found = findVersion(entry, version);
    if (found == entry.versions().end()) {
        return noSuchVersion(entry, version);
    }
    entry.mutable_versions()->erase(found);
    const std::string path = entry.path();
    changes_[path] = entry.versions().empty() ? std::nullopt : std::optional(std::move(entry));
    return {};
}

Result<std::size_t> Tree::remove(const std::string& path, std::uint32_t version, bool recursive) {
    CENTIPEDE_CHECK(checkSeen(path));
    const auto mayRemove = [this](const std::string& each) {
        return person_.administrator || manages(each);
    };
    const Entry* entry = find(path);
    if (entry != nullptr && !mayRemove(path)) {
        return fail(Fault::Refused, "only its owner, {}, can remove {}", quote(entry->owner()),
                    named(path));
    }
    if (version > 0) {
        return removeVersion(entry != nullptr ? *entry : folderAt(path), version).transform([] {
            return 1U;
        });
    }
    if (path == "/" || (!recursive && !within(path).empty())) {
        return fail(Fault::BadInput, "{}",
                    path == "/" ? "the top of the drive cannot be removed"
                                : named(path) + " is not empty. Remove it with -r");
    }
    std::vector<std::string> doomed;
    std::ranges::copy_if(within(path) | std::views::keys, std::back_inserter(doomed), mayRemove);
    if (entry != nullptr) {
        doomed.push_back(path);
    }
    if (doomed.empty()) {
        return fail(Fault::Refused, "nothing in {} is {}'s to remove", named(path),
                    quote(person_.name));
    }
    std::size_t files = 0;
    for (const std::string& each : doomed) {
        files += entries_.at(each).folder() ? 0U : 1U;
        changes_[each].reset();
    }
    return files;
}

} // namespace centipede::drive
