from approvals.public.chain import ChainHeadViewSet
from core.api import routers

routers.public.register("chain", ChainHeadViewSet, "chain")
