#include <ventcel/input/identity.h>
#include <ventcel/output/file_names.h>
#include <ventcel/output/output_folder.h>
#include <ventcel/program/case_keys.h>
#include <ventcel/program/stored_run.h>

#include <sstream>

namespace ventcel
{
  namespace
  {
    /// Throws InputError if the folder holds the results of another case.
    void require_same_results(const input::Document &present, const std::filesystem::path &folder)
    {
      const std::filesystem::path case_file = folder / file_names::case_file;
      if (!exists(folder / file_names::summary) || !exists(case_file))
        return;
      input::Document earlier = present.blank();
      read_case(case_file, {}, earlier);
      recall_checksums(earlier, stored_bytes(case_file).value_or(""));
      require_same_case(identity(earlier), identity(present), case_file.string());
    }

    /// The identity of the unfinished run in a folder. Empty if there is none.
    CaseIdentity stored_identity(const input::Document &present, const std::filesystem::path &folder)
    {
      const std::filesystem::path checkpoint = OutputFolder::checkpoint_file(folder);
      if (const std::optional<std::string> bytes = stored_bytes(checkpoint))
        return Checkpoint::decode(*bytes, checkpoint.string()).identity;
      require_same_results(present, folder);
      return {};
    }

    void broadcast(CaseIdentity &identity, const Communicator &communicator)
    {
      std::string bytes;
      for (const auto &[key, value] : identity)
        bytes.append(key).append(1, '\0').append(value).append(1, '\0');
      communicator.broadcast(bytes);

      identity.clear();
      std::istringstream stream(bytes);
      for (std::string key, value; std::getline(stream, key, '\0') && std::getline(stream, value, '\0');)
        identity.emplace_back(key, value);
    }
  } // namespace

  CaseIdentity take_up_stored_run(input::Document &document, const std::filesystem::path &folder,
                                  const Communicator &communicator)
  {
    CaseIdentity stored = communicator.is_root() ? stored_identity(document, folder) : CaseIdentity();
    broadcast(stored, communicator);
    keep_former_defaults(document, stored);
    return stored;
  }
} // namespace ventcel
