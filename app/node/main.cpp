// `centipede-node`: the program beside a real camera.

#include "app/interrupt.hpp"
#include "app/secret_input.hpp"
#include "app/self_description.hpp"
#include "app/service_user.hpp"
#include "core/base/address.hpp"
#include "core/base/text.hpp"
#include "core/live/node_host.hpp"

#include <CLI/CLI.hpp>

namespace centipede {
namespace {

struct JoinArguments {
    std::string token;
    std::vector<std::string> streams;
    bool udp = false;
    std::string listen;
    std::string store;
};

Result<std::vector<StreamAddress>> streamsFor(const JoinArguments& arguments, std::size_t count,
                                              const std::stop_token& stop) {
    std::vector<std::string> addresses = arguments.streams;
    if (std::ranges::any_of(addresses,
                            [](const std::string& each) { return withoutSecrets(each) != each; })) {
        return fail(Fault::BadInput, "any process can see a password on a command line. Leave out "
                                     "--stream, and give the address when asked");
    }
    while (addresses.size() < count) {
        CENTIPEDE_TRY(addresses.emplace_back(),
                      readSecret(fmt::format("Address of stream {}", addresses.size() + 1), stop));
    }
    std::vector<StreamAddress> streams;
    for (const std::string& address : addresses) {
        std::error_code ignored;
        streams.emplace_back(address.contains("://")
                                 ? address
                                 : std::filesystem::absolute(address, ignored).native(),
                             arguments.udp);
    }
    return streams;
}

Status join(const NodeFolder& folder, const JoinArguments& arguments, const std::stop_token& stop) {
    CENTIPEDE_TRY(const Token token, parseToken(arguments.token));
    NodeConfig config;
    if (!arguments.listen.empty()) {
        CENTIPEDE_TRY(config.listen, parseEndpoint(arguments.listen, usualNodePort));
    }
    if (std::error_code ignored; !arguments.store.empty()) {
        config.store = std::filesystem::absolute(arguments.store, ignored);
    }
    if (!pathExists(folder.configFile())) {
        CENTIPEDE_TRY(config.streams, streamsFor(arguments, token.streams.value_or(0), stop));
    }
    CENTIPEDE_TRY(const Joined joined, folder.join(token, std::move(config), stop));
    std::cout << fmt::format(
        "Joined {} as {}. Its settings are in {}\nStart it with its systemd unit, or with: "
        "centipede-node run --dir {}\n",
        quote(joined.siteName), quote(joined.credentials.front().certificate.identity().name),
        folder.configFile().native(), quote(folder.configFile().parent_path().native()));
    return {};
}

Status takeNewCard(const NodeFolder& folder) {
    CENTIPEDE_TRY(const NodeConfig config, folder.load());
    CENTIPEDE_TRY(const std::vector<Credentials> credentials, folder.credentials());
    CENTIPEDE_CHECK(folder.markStore(config, credentials.front()));
    std::cout << folder.resolve(config.store).native()
              << " is this node's store. The other holders will refill it.\n";
    return {};
}

Status run(std::span<char*> arguments) {
    const std::stop_token stop = stopOnInterrupt();
    CLI::App app("Records a camera, and holds other cameras' footage.", "centipede-node");
    app.set_version_flag("--version", "centipede-node " CENTIPEDE_VERSION);
    app.fallthrough()->require_subcommand(1);
    std::string folder = "/var/lib/centipede-node";
    app.add_option("--dir", folder, "The node's folder, with node.toml and its keys")
        ->type_name("DIR")
        ->capture_default_str();
    JoinArguments joining;
    CLI::App* joinCommand = app.add_subcommand("join", "Make keys, and take up an invitation");
    joinCommand->add_option("TOKEN", joining.token, "From Add camera")->type_name("")->required();
    joinCommand
        ->add_option("--stream", joining.streams,
                     "An address with no password in it, or a file [asked for]")
        ->type_name("ADDRESS")
        ->allow_extra_args(false);
    joinCommand->add_flag("--udp", joining.udp, "RTSP over UDP");
    joinCommand->add_option("--listen", joining.listen, "For other nodes [0.0.0.0:7441]")
        ->type_name("HOST:PORT");
    joinCommand->add_option("--store", joining.store, "Where the card is mounted [DIR/store]")
        ->type_name("FOLDER");
    const CLI::App* runCommand = app.add_subcommand("run", "Record and hold until stopped");
    app.add_subcommand("new-card", "Take an empty card as this node's store");
    if (describeItself(app, arguments)) {
        return {};
    }
    try {
        app.parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::Success& success) {
        app.exit(success);
        return {};
    } catch (const CLI::ParseError& error) {
        return fail(Fault::BadInput, "{}. See centipede-node --help", withoutSecrets(error.what()));
    }
    CENTIPEDE_CHECK(becomeServiceUserOf(folder, "centipede-node"));
    if (joinCommand->parsed()) {
        return join(NodeFolder(folder), joining, stop);
    }
    return runCommand->parsed() ? runNode(NodeFolder(folder), stop)
                                : takeNewCard(NodeFolder(folder));
}

} // namespace
} // namespace centipede

int main(int count, char** arguments) {
    using namespace centipede;
    try {
        const Status outcome = run({arguments, static_cast<std::size_t>(count)});
        if (outcome) {
            return 0;
        }
        std::cerr << "centipede-node: " << printable(outcome.error().message, 2000) << '\n';
        return outcome.error().fault == Fault::BadInput ? 2 : 1;
    } catch (const std::exception& error) {
        std::cerr << "centipede-node: " << error.what() << '\n';
        return 1;
    }
}
