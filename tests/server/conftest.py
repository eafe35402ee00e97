import pytest
import pytest_lsp
from pytest_lsp import LanguageClient

from tests.server.editor import SERVER, start
from tests.server.wire import Wire


@pytest_lsp.fixture(config=SERVER)
async def unstarted(lsp_client: LanguageClient):
    yield
    if not lsp_client.stopped:
        await lsp_client.shutdown_session()


@pytest_lsp.fixture(config=SERVER)
async def client(lsp_client: LanguageClient):
    await start(lsp_client)
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def wire(tmp_path):
    with Wire(folder=tmp_path) as stream:
        yield stream
