// A simulated live site with three people who use its drive.
#pragma once

#include "core/drive/get.hpp"
#include "core/drive/put.hpp"
#include "core/drive/upload.hpp"
#include "tests/support/live_simulation.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

/// Bytes that follow from the seed, and do not repeat.
std::string madeUpFile(std::size_t bytes, std::uint64_t seed = 1);

class DriveSite : public LiveSimulation {
    struct User {
        std::unique_ptr<Link> link;
        std::unique_ptr<drive::Client> client;
    };

    Scratch scratch_;
    std::map<std::string, User> users_;
    std::size_t filesMade_ = 0;

    drive::Client& connect(const Credentials& credentials, const ReadingKey& key);
    drive::Client& invite(const std::string& name);

public:
    /// What the coordinator gives someone who may open a file.
    struct Opening {
        drive::Whereabouts at;
        proto::Endorsed pass;
    };

    explicit DriveSite(std::size_t nodes = 8, Duration replaceAfter = 8s);

    Link& linkOf(const drive::Client& person) { return *users_.at(person.persona().name()).link; }
    /// A new one on this computer.
    Path fileWith(const std::string& content);
    /// Returns once it has its keys.
    void choose(proto::DedupScheme scheme);

    Result<drive::PutOutcome> put(drive::Client& person, const std::string& path,
                                  const std::string& content, const Progress& progress = {});
    static Result<std::string> get(drive::Client& person, const std::string& path,
                                   std::uint32_t version = 0);
    static Status setAccess(drive::Client& person, const std::string& path,
                            const std::vector<std::string>& words);
    static Status remove(drive::Client& person, const std::string& path, std::uint32_t version = 0);
    static std::vector<std::string> list(drive::Client& person, const std::string& path);
    static Opening open(drive::Client& person, const std::string& path);

    /// Straight from the holders, by their ids.
    static std::map<std::string, Scalar> sharesGiven(drive::Client& person, const Opening& opening);
    /// Of the first block.
    static std::size_t shardsGiven(drive::Client& person, const drive::Whereabouts& at);

    static std::vector<std::size_t> devicesOf(const drive::Whereabouts& at);
    /// All that the drive and the mailboxes have on the nodes' disks, end to end.
    [[nodiscard]] std::string onDisks() const;
    /// By the coordinator's account, every file is with all its holders.
    bool isDriveWhole();
    /// That account, for a failure's message.
    std::string driveState();
    /// It is whole, and each holder of this file of Ana's gives her its shard and its key share.
    bool isWithAllHolders(const std::string& path);
    /// A new coordinator rebuilds it from the nodes.
    void loseCatalog();
    /// A line for each entry, as "who ACTION text".
    std::string auditTrail();

    drive::Client& admin = connect(access.credentials, access.key);
    drive::Client& ana = invite("ana");
    drive::Client& ben = invite("ben");
};

} // namespace centipede::test
