#include "tests/simulation/drive_site.hpp"

#include "core/drive/paths.hpp"
#include "core/live/client.hpp"

#include <fmt/ranges.h>

namespace centipede::test {
namespace {

std::vector<drive::Pending> askEveryHolder(drive::Client& person, const drive::Whereabouts& at,
                                           const proto::NodeRequest& request) {
    person.begin();
    std::vector<drive::Pending> calls;
    for (const proto::Peer& node : at.nodes) {
        calls.push_back(person.call(node, request));
    }
    return must(person.gather(calls, calls.size(), {}));
}

} // namespace

std::string madeUpFile(std::size_t bytes, std::uint64_t seed) {
    SeededRandom random(seed);
    std::string content(bytes + sizeof(std::uint64_t), '\0');
    for (std::size_t at = 0; at < bytes; at += sizeof(std::uint64_t)) {
        const std::uint64_t drawn = random.next();
        std::memcpy(&content[at], &drawn, sizeof drawn);
    }
    content.resize(bytes);
    return content;
}

DriveSite::DriveSite(std::size_t nodes, Duration replaceAfter)
    : LiveSimulation(
          {.nodes = nodes,
           .policy = {.replaceAfter = replaceAfter, .scrubEvery = 1min, .settleFor = 1s}}) {
    strand.runFor(2s);
}

drive::Client& DriveSite::connect(const Credentials& credentials, const ReadingKey& key) {
    const std::string& name = credentials.certificate.identity().name;
    User& user = users_[name];
    user.link = Link::over(strand, network.join(credentials.certificate),
                           [](const Endpoint&) { return true; });
    user.client = std::make_unique<drive::Client>(
        drive::Persona{credentials, key, access.coordinator, {}, scratch_ / name}, strand,
        *user.link, random, std::bind_front(&FakeStrand::runUntil, &strand));
    return *user.client;
}

drive::Client& DriveSite::invite(const std::string& name) {
    const ReadingKey key = must(ReadingKey::generate(random));
    const std::string secret = must(ask(commandTo(proto::Command::INVITE_USER, name))).secret();
    return connect(must(join(secret, &key)), key);
}

Path DriveSite::fileWith(const std::string& content) {
    Path file = scratch_ / fmt::format("file-{}", ++filesMade_);
    must(replaceFile(file, content));
    return file;
}

void DriveSite::choose(proto::DedupScheme scheme) {
    proto::DriveRequest request = drive::requestTo(proto::DriveRequest::SET_SCHEME);
    request.set_scheme(scheme);
    must(admin.ask(request));
    must(must(awaitScheme(admin, 1min)) ? Status() : fail(Fault::Unavailable, "it has no keys"));
}

Result<drive::PutOutcome> DriveSite::put(drive::Client& person, const std::string& path,
                                         const std::string& content, const Progress& progress) {
    return putFile(person, {.file = fileWith(content), .path = path}, progress);
}

Result<std::string> DriveSite::get(drive::Client& person, const std::string& path,
                                   std::uint32_t version) {
    std::string content;
    CENTIPEDE_CHECK(readContent(person, {path, version}, [&](ByteView block) {
        content += asText(block);
        return Status();
    }));
    return content;
}

Status DriveSite::setAccess(drive::Client& person, const std::string& path,
                            const std::vector<std::string>& words) {
    CENTIPEDE_TRY(proto::DriveRequest request, drive::accessChangeIn(words));
    request.set_path(path);
    person.begin();
    CENTIPEDE_CHECK(person.change(request));
    return {};
}

Status DriveSite::remove(drive::Client& person, const std::string& path, std::uint32_t version) {
    proto::DriveRequest request = drive::requestTo(proto::DriveRequest::REMOVE, path);
    request.set_version(version);
    person.begin();
    CENTIPEDE_CHECK(person.change(request));
    return {};
}

std::vector<std::string> DriveSite::list(drive::Client& person, const std::string& path) {
    const proto::DriveReply reply =
        must(person.ask(drive::requestTo(proto::DriveRequest::LIST, path)));
    std::vector<std::string> paths;
    for (const proto::Entry& entry : reply.entries()) {
        paths.push_back(entry.path());
    }
    return paths;
}

DriveSite::Opening DriveSite::open(drive::Client& person, const std::string& path) {
    const proto::DriveReply reply =
        must(person.ask(drive::requestTo(proto::DriveRequest::OPEN, path)));
    return {must(drive::whereaboutsIn(reply)).at(0), reply.pass()};
}

std::map<std::string, Scalar> DriveSite::sharesGiven(drive::Client& person,
                                                     const Opening& opening) {
    proto::NodeRequest request = opening.at.introduction();
    *request.mutable_release() = opening.pass;
    std::map<std::string, Scalar> shares;
    for (const drive::Pending& call : askEveryHolder(person, opening.at, request)) {
        if (const std::string& wrapped = (*call->reply)->wrapped_share(); !wrapped.empty()) {
            const std::string context = drive::shareContext(opening.at.content.id, call->node);
            shares[call->node] =
                Scalar::parse(must(openSealed(*person.persona().key, context, wrapped))).value();
        }
    }
    return shares;
}

std::size_t DriveSite::shardsGiven(drive::Client& person, const drive::Whereabouts& at) {
    proto::NodeRequest request = at.introduction();
    request.mutable_read()->set_content(toString(at.content.id));
    return askEveryHolder(person, at, request).size();
}

std::vector<std::size_t> DriveSite::devicesOf(const drive::Whereabouts& at) {
    std::vector<std::size_t> holders;
    for (const std::string& id : at.drawer.fields.placement().holders()) {
        holders.push_back(std::stoul(id.substr(1)));
    }
    return holders;
}

std::string DriveSite::onDisks() const {
    std::string bytes;
    for (const Device& device : devices) {
        for (const auto& [name, content] : device.disk.files) {
            if (name.starts_with("drive-")) {
                bytes += content->bytes;
            }
        }
    }
    return bytes;
}

bool DriveSite::isDriveWhole() {
    const proto::DriveHealth health = overview().drive();
    return !health.mending() && !health.groups().empty() &&
           std::ranges::all_of(health.groups(), [&](const proto::DriveHealth::Group& group) {
               return std::cmp_equal(group.keepers_size(), group.n());
           });
}

std::string DriveSite::driveState() {
    const proto::DriveHealth health = overview().drive();
    std::string text = health.mending() ? "mending" : "at rest";
    for (const proto::DriveHealth::Group& group : health.groups()) {
        text += fmt::format("; {} files of {},{} at {}", group.files(), group.n(), group.k(),
                            fmt::join(group.keepers(), " "));
    }
    return text;
}

bool DriveSite::isWithAllHolders(const std::string& path) {
    const Opening opening = open(ana, path);
    const std::size_t n = opening.at.drawer.code().n;
    return isDriveWhole() && sharesGiven(ana, opening).size() == n &&
           shardsGiven(ana, opening.at) == n;
}

void DriveSite::loseCatalog() {
    coordinator.reset();
    catalog = must(openTemporaryCatalog());
    must(markForRecovery(*catalog));
    startCoordinator();
    const bool rebuilt = soon([this] { return !overview().recovering(); });
    must(rebuilt ? Status() : fail(Fault::Unavailable, "the catalog was not rebuilt"));
}

std::string DriveSite::auditTrail() {
    proto::Command command = commandTo(proto::Command::AUDIT);
    command.set_id(1);
    const proto::Answer answer = must(ask(command));
    std::string lines;
    for (const proto::SignedAuditEntry& each : answer.audit()) {
        proto::AuditEntry entry;
        entry.ParseFromString(each.entry());
        lines += fmt::format("{} {} {}\n", entry.who(),
                             proto::AuditEntry::Action_Name(entry.action()), entry.text());
    }
    return lines;
}

} // namespace centipede::test
